# Polish.
speed: "*prędkość*"
wind: wiatr
direction: "*kierun*"
other_statistic: "*poryw*"
time_part: {year: rok, month: miesiąc, day: dzień, hour: godzina, minute: minuta}
