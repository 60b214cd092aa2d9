# Bright Sky's JSON of DWD data: km/h by default, and m/s on request. The reply does not say which.
name: Bright Sky
header: [source_id, 'wind_speed(_\d0)?', timestamp]
unit_varies: true
