# Russian and Ukrainian.
speed: "*скорость* *швидкість*"
wind: ветер
direction: "*направлени*"
other_statistic: "*порыв*"
temperature: "*температура*"
pressure: "*давление*"
stamp: "*дата* *время*"
length: {km: км, m: м}
duration: {h: ч, s: с}
