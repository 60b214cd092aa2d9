# Meteostat's exports. Its pres is reduced to sea level.
name: Meteostat
header: [wspd, wpgt|tsun|coco]
columns: {wspd: wind speed (km/h), pres: ""}
