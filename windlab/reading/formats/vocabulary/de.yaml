# German.
speed: "*geschw* wg"
direction: "*richt* wr"
other_statistic: "*spitze* *abweichung* boe boen boee"
not_air: "*taupunkt*"
pressure: "*druck*"
stamp: "*datum* *zeit*"
time_part: {year: jahr, month: monat, day: tag, hour: stunde}
months: {2: mrz, 4: mai, 9: okt, 11: dez}
calm: windstille
about_units: "*einheit* *geschw*"
duration: {s: sek}
speed_unit: {knots: knoten}
