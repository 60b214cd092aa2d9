# MeteoSwiss' parameter codes. The seventh sign is the time step, and the last the statistic.
name: MeteoSwiss
header: ['(fkl|fu3|fve)010\w\d']
columns:
  fkl010?0: wind speed (m/s)
  fkl010?1: gust (m/s)
  fve010?0: vector wind speed (m/s)
  fu3010?0: wind (km/h)
  fu3010?1: gust (km/h)
  dkl010?0: wind direction (degrees)
  tre200?0: air temperature (°C)
  presta?0: pressure (hPa)
