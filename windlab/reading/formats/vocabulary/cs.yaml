# Czech, Slovak, and the South Slavic languages in Latin letters.
speed: "*rychlost* *brzina* *hitrost*"
of_wind: "*větr* *vjetr*"
direction: směr smjer
gust: "*náraz* udar* sunki"
gust_alone: "*náraz*"
temperature: "*teplota*"
pressure: "*tlak*"
whole_name: {value: hodnota}
time_part: {month: měsíc, day: den, hour: hodina}
