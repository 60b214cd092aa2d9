# The US National Data Buoy Center's standard meteorological files.
name: NDBC
signature: ^yy(yy)?,mm,dd,hh,(mm,)?(wdir|wd|dir),(wspd|spd),
columns: {WSPD: wind speed (m/s), SPD: wind speed (m/s), PRES: pressure at sea level}
