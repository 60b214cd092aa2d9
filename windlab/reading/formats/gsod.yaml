# NOAA NCEI's Global Summary of the Day. Its STP lacks the thousands, so it is not used.
name: NOAA GSOD
header: [wdsp, mxspd]
columns:
  WDSP: wind speed (knots)
  MXSPD: gust (knots)
  GUST: gust (knots)
  TEMP: temperature (°F)
  SLP: pressure at sea level
