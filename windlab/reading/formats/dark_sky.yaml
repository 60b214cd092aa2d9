# Dark Sky's layout, which Pirate Weather keeps: mph, km/h or m/s on request.
name: Dark Sky
header: [windspeed, windbearing]
columns: {pressure: pressure at sea level}
unit_varies: true
