# NOAA NCEI's ISD-Lite: twelve fields, with no header.
name: NOAA ISD-Lite
signature: ^(19|20)\d\d(,\d\d?){3}(,-?\d+){8}$
columns:
  field 1: year
  field 2: month
  field 3: day
  field 4: hour
  field 8: wind direction
  field 9: wind speed (0.1 m/s)
zero_is_no_direction: true
