# Dutch.
speed: "*snelheid*"
mean: "*gemiddeld*"
gust: "*stoot* *stoten* *hoogste*"
gust_alone: "*stoot*"
other_statistic: "*laagste*"
degrees: graden
compass:
  nl: {n: n noord, e: o oost, s: z zuid, w: w west}
not_air: "*dauwpunt*"
pressure: "*luchtdruk*"
sea_level: "*zeeniveau*"
whole_name: {value: waarde}
stamp: "*tijd*"
time_part: {year: jaar, month: maand, day: dag, hour: uur, minute: minuut}
months: {2: mrt maart, 4: mei}
calm: windstil
duration: {h: u uur, s: seconde}
speed_unit: {knots: knopen knop}
odd_unit: "*windkracht*"
unit_word: eenheid
height: "*hoogte*"
power: "*vermogen*"
