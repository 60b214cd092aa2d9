# Spanish.
wind: viento
other_statistic: "*racha* *ráfaga* *desv*"
pressure: "*presión*"
not_station_pressure: mar
station: estación
stamp: "*fecha*"
time_part: {year: año, month: mes, day: día, hour: hora, minute: minuto}
months: {0: ene, 3: abr, 7: ago, 11: dic}
calm: calma
about_units: "*veloc*"
speed_unit: {knots: nudo nudos}
