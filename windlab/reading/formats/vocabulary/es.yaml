# Spanish and Catalan.
speed: velmedia vviento velviento
wind: viento
of_wind: "*viento*"
mean: media medio promedio prom
gust: "*racha* *ráfaga* *ratxa*"
gust_alone: "*racha* *ráfaga*"
other_statistic: "*desv*"
direction: "*direcci* dv"
degrees: grados
tens: decenas*
compass:
  es: {n: n norte nor, e: e este, s: s sur sud, w: o oeste}
not_air: "*rocío* *suelo* agua"
pressure: "*presión*"
sea_level: mar
whole_name: {station: estación indicativo, value: valor, latitude: latitud, longitude: longitud, element: parámetro}
identifier: código nombre
weight: "*frecuencia* horas"
cumulative: "*acumul*"
stamp: "*fecha*"
time_part: {year: año, month: mes, day: día, hour: hora, minute: minuto}
months: {0: ene, 3: abr, 7: ago, 11: dic}
calm: calma
length: {km: kilómetro kilómetros, m: metro metros, mi: millas, ft: pies}
per: por
duration: {h: hora, s: seg segundo}
speed_unit: {knots: nudo nudos}
tenths: décimas
unit_word: unidad unidades
height: "*altura*"
elevation: altitud *elevación* msnm
power: "*potenc*"
