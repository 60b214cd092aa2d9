# Finnish and Estonian.
speed: "*nopeus* *kiirus* *keskituuli*"
wind: tuuli
of_wind: "*tuul*"
mean: "*keski*"
direction: "*suunta* *suund*"
gust: "*puusk* *maksim* *suurin*"
gust_alone: "*puusk*"
temperature: "*lämpötila*"
of_air: ilman*
not_air: "*kastepiste*"
pressure: "*paine*"
sea_level: "*merenpin*"
whole_name: {station: havaintoasema}
stamp: aika
time_part: {year: vuosi aasta, month: kk kuukausi kuu, day: pv päivä päev, hour: klo kell}
