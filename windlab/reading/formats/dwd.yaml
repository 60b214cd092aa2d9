# The produkt files of Deutscher Wetterdienst's Climate Data Center. QN names a method of checking.
name: DWD
header: [mess_datum]
columns:
  F: &speed wind speed (m/s)
  FF: *speed
  FF_10: *speed
  FM: *speed
  D: &direction wind direction
  DD: *direction
  DD_10: *direction
  QN*: ""
zero_is_no_direction: true
