# NOAA NCEI's Local Climatological Data. Version 1 is in mph, and version 2 in m/s.
name: NOAA LCD
header: [hourlywindspeed]
columns:
  HourlyWindSpeed: wind speed
  HourlyWindDirection: wind direction
  HourlyDryBulbTemperature: temperature
  HourlyStationPressure: pressure
zero_is_no_direction: true
adjust: lcd_unit
unit_varies: true
