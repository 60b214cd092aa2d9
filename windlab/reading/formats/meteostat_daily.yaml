# Meteostat's daily bulk files, with no header.
name: Meteostat daily
signature: ^\d{4}-\d\d-\d\d(,[-\d.]*){8},(9\d\d|10\d\d)?[.\d]{0,2},\d*$
columns: {field 7: wind direction, field 8: wind speed (km/h)}
