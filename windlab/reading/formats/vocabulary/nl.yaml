# Dutch.
speed: "*snelheid*"
other_statistic: "*stoot*"
pressure: "*luchtdruk*"
not_station_pressure: "*zeeniveau*"
stamp: "*tijd*"
time_part: {year: jaar, month: maand, day: dag, hour: uur, minute: minuut}
months: {2: mrt, 4: mei}
calm: windstil
duration: {h: u}
speed_unit: {knots: knopen knop}
