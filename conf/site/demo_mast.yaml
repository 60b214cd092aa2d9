# BrightWind's demo mast: one year of 10-minute means at 40, 60 and 80 m.
path: bundled:demo_mast
