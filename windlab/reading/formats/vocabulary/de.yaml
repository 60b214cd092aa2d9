# German.
speed: "*geschw* *windmittel* wg"
mean: "*mittel* mittl*"
gust: "*spitze* *böe* *boee* *höchst* bö"
gust_alone: "*böe* *boee* *windspitze*"
other_statistic: "*abweichung* stabw"
not_wind: "*drehzahl* *strahlung* *leistung* *vertikal* *windweg* *bericht*"
direction: "*richt* wr"
degrees: grad
compass:
  de: {n: n nord, e: o ost, s: s süd, w: w west}
no_direction: umlaufend
of_air: "*luft* außen*"
not_air: "*taupunkt* *boden* *wasser* *innen* *gehäuse* *gefühlt* *feucht*"
pressure: "*druck*"
not_air_pressure: "*dampf*"
sea_level: "*meeres* nn"
whole_name: {value: wert messwert, class: klasse von bis, station: standort, latitude: breite geobreite, longitude: länge geolaenge}
weight: "*häufigkeit* *haeufigkeit* *anzahl* *anteil* stunden"
cumulative: "*kumul* *summen*"
total: summe gesamt
lower_edge: von untergrenze
upper_edge: bis obergrenze
stamp: "*datum* *zeit*"
time_part: {year: jahr, month: monat, day: tag, hour: stunde}
months: {2: mrz, 4: mai, 9: okt, 11: dez}
calm: windstille stille
per: pro je
duration: {h: std stunde, s: sek sekunde}
speed_unit: {knots: knoten}
tenths: zehntel
odd_unit: "*windstärke* *windstaerke*"
unit_word: "*einheit*"
height: "*höhe* *hoehe*"
of_sensor: "*mess* *naben* *geber* grund"
elevation: "*stationshöhe* *stationshoehe* *seehöhe* *geländehöhe* nn nhn ü._m"
field: spalte
missing: "*fehlwert* *fehlkennung*"
power: "*leistung*"
not_power: "*schall* *beiwert* *schub* *drehzahl*"
density: "*dichte*"
