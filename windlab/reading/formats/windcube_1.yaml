# The .sta statistics of the first WindCube lidars. The number in a name counts the altitudes.
name: WindCube 1
header: [vhm1, azim1]
columns:
  Vhm?: wind speed (m/s)
  Vhm??: wind speed (m/s)
  VhMax*: gust (m/s)
  Azim*: wind direction (degrees)
  Avail*: availability (%)
  um*: ""
  vm*: ""
adjust: windcube_altitudes
