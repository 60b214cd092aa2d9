# The station archives of rp5, with pressures in mmHg.
name: rp5
header: [po, dd, ff]
columns:
  Ff: wind speed (m/s)
  DD: wind direction
  T: air temperature (°C)
  Po: pressure (mmHg)
  ff10: gust (m/s)
  ff3: gust (m/s)
  U: ""
  VV: ""
