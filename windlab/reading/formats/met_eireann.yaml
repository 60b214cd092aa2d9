# Met Éireann's hourly and daily files.
name: Met Éireann
header: [date, wdsp, ind|wddir]
columns: {wdsp: wind speed (knots)}
zero_is_no_direction: true
