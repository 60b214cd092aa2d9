# Chinese.
speed: "*风速*"
direction: "*风向*"
other_statistic: "*最大*"
temperature: "*气温*"
pressure: "*气压*"
stamp: "*时间* *日期*"
time_part: {year: 年, month: 月, day: 日, hour: 时, minute: 分}
