# KNMI's hourly and daily files. FH and FG are the means; FF covers only the last ten minutes.
name: KNMI
header: [stn, yyyymmdd]
columns:
  FH: wind speed (0.1 m/s)
  FG: wind speed (0.1 m/s)
  FF: wind (0.1 m/s)
  DD: wind direction
  DDVEC: wind direction
  H: hour
  VV: ""
  U: ""
zero_is_no_direction: true
