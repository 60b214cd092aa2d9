# Italian.
direction: "*direz*"
other_statistic: "*raffic*"
station: stazione
time_part: {year: anno, month: mese, day: giorno, hour: ora}
months: {0: gen, 4: mag, 5: giu, 6: lug, 9: ott}
speed_unit: {knots: nodi}
