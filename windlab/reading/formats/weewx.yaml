# The archive table of WeeWX: mph, km/h or m/s by the code in usUnits.
name: WeeWX
header: [usunits, windspeed]
columns: {barometer: pressure at sea level}
unit_varies: true
