# Danish, Norwegian, Swedish and Icelandic.
speed: "*hastighe* *styrke* *middelvind* *medelvind* *vindhraði*"
wind: vind
of_wind: "*vind*"
mean: "*middel* *medel*"
direction: "*retning* *riktning* *vindátt*"
degrees: grader
gust: "*maks* *byvind* *kast* *stød* *høyeste* *høgste* *hviða*"
gust_alone: "*byvind* *vindkast* *vindstød*"
compass:
  scandinavian: {n: n nord, e: ø ö øst öst ost, s: s syd sør, w: v vest väst}
pressure: "*lufttryk* *lufttryck*"
sea_level: "*havsyt* *havnivå*"
quality: "*kvalitet*"
whole_name: {value: värde verdi værdi, station: stasjon}
stamp: tid dato
time_part: {year: år, month: månad måned}
duration: {h: t tim time, s: sekund}
unit_word: enhet enhed
height: "*höjd* *høyde* *højde*"
of_sensor: "*mäthöjd* marken bakken"
elevation: havet moh
power: "*effekt*"
