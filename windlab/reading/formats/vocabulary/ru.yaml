# Russian and Ukrainian.
speed: "*скорость* *швидкість*"
wind: ветер
of_wind: "*ветр* *вітр*"
mean: средн*
direction: "*направлени* *напрям*"
gust: "*порыв* *макс*"
gust_alone: "*порыв*"
compass:
  ru:
    n: с север севера северо северный
    e: в восток востока востоко восточный
    s: ю юг юга юго южный
    w: з запад запада западо западный
compass_filler: ветер_дующий_с
temperature: "*температура*"
pressure: "*давление*"
pressure_unit: {mmhg: мм_рт*}
stamp: "*дата* *время*"
time_part: {year: год, month: месяц, day: день, hour: час}
calm: штиль
length: {km: км, m: м}
duration: {h: ч, s: с сек}
speed_unit: {knots: узлы уз}
height: "*высота*"
power: "*мощность*"
power_unit: {kw: квт, mw: мвт, w: вт}
