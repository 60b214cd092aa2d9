# French.
speed: "*vitesse*"
wind: vent
other_statistic: "*rafale* *écart*"
not_air: "*rosée*"
not_station_pressure: mer
stamp: "*aaaamm*"
time_part: {year: année an, month: mois, day: jour, hour: heure}
months: {1: fév, 3: avr, 5: juin, 6: juil, 7: aoû}
calm: calme
about_units: "*vitesse*"
speed_unit: {knots: noeud noeuds neud neuds nœud nœuds}
