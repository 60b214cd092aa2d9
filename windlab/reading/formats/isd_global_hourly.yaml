# NOAA NCEI's Integrated Surface Database, as CSV.
name: NOAA ISD global-hourly
header: [date, wnd]
columns: {WND speed: wind speed (0.1 m/s), WND direction: wind direction, WND: ""}
adjust: isd_wind
