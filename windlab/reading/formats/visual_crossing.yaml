# Visual Crossing's timelines: mph, km/h or m/s by the unit group, which the file does not name.
name: Visual Crossing
header: [datetime, windspeed, feelslike|windgust, winddir]
columns: {pressure: pressure at sea level}
unit_varies: true
