# Chinese.
speed: "*风速*"
mean: "*平均*"
direction: "*风向*"
gust: "*最大* *极大* *阵风* *陣風*"
other_statistic: "*最小* *标准差* *偏差*"
compass:
  zh: {n: 北, e: 东 東, s: 南, w: 西}
compass_filler: "*风 *風 *偏*"
temperature: "*气温* *温度* *氣溫*"
not_air: "*露点*"
pressure: "*气压* *氣壓*"
sea_level: "*海平面*"
stamp: "*时间* *日期*"
time_part: {year: 年, month: 月, day: 日, hour: 时, minute: 分}
calm: 静风
length: {km: 公里 千米, m: 米}
duration: {h: 小时 时, s: 秒}
odd_unit: "*风力* 级"
height: "*高度*"
power: "*功率*"
