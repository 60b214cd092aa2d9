# Polish.
speed: "*prędkość*"
wind: wiatr
of_wind: "*wiatr*"
mean: średni*
direction: "*kierun*"
gust: "*poryw*"
gust_alone: "*poryw*"
pressure: "*ciśnienie*"
sea_level: "*morza*"
time_part: {year: rok, month: miesiąc, day: dzień, hour: godzina, minute: minuta}
height: "*wysokość*"
