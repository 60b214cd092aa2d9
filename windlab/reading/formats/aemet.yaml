# The daily values and the observations of Spain's AEMET. A daily direction is that of the gust.
name: AEMET
header: [velmedia]
columns:
  velmedia: wind speed (m/s)
  racha: gust (m/s)
  dir: wind direction (tens of degrees)
