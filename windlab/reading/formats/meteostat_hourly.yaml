# Meteostat's hourly bulk files, with no header.
name: Meteostat hourly
signature: ^\d{4}-\d\d-\d\d,\d\d?(,[-\d.]*){11}$
columns: {field 2: hour, field 8: wind direction, field 9: wind speed (km/h)}
