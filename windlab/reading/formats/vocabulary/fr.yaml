# French.
speed: "*vitesse* vit vent_moy*"
wind: vent
of_wind: vent
mean: moyen moyenne moy
gust: "*rafale*"
gust_alone: "*rafale* raf"
other_statistic: "*écart*"
degrees: degré degrés
compass:
  fr: {n: n nord, e: e est, s: s sud, w: o ouest}
not_air: "*rosée* sol eau mer intérieur*"
not_air_pressure: "*variation*"
sea_level: mer
whole_name: {value: valeur, station: poste num_poste numer_sta, element: paramètre}
weight: "*fréquence* *effectif* heures nombre"
stamp: "*aaaamm* *horodat*"
time_part: {year: année an, month: mois, day: jour, hour: heure}
months: {1: fév, 3: avr, 5: juin, 6: juil, 7: aoû}
calm: calme
per: par
duration: {h: heure, s: seconde}
speed_unit: {knots: noeud noeuds neud neuds nœud nœuds nds}
tenths: dixième dixièmes
unit_word: unité unités
height: "*hauteur*"
of_sensor: "*mesure* *capteur*"
power: "*puissance*"
not_power: "*acoustique* *poussée*"
