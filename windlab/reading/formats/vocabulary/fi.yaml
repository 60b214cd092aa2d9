# Finnish.
speed: "*nopeus*"
wind: tuuli
direction: "*suunta*"
