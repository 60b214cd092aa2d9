# NOAA NCEI's daily summaries. They come in tenths of m/s, in m/s or in mph, and do not say which.
name: NOAA GHCN-Daily
signature: ^(?!.*hourlywindspeed)(.*,)?awnd\b
columns: {AWND: wind speed, WSF?: gust, TAVG: "", WDF?: ""}
unit_varies: true
