# Meteostat's exports.
name: Meteostat
header: [wspd, wpgt|tsun|coco]
columns: {wspd: wind speed (km/h), wpgt: gust (km/h), pres: pressure at sea level}
