# A mast whose anemometer reads 0.35 m/s when it stands still.
path: mast.csv
speed: speed 40 m (m/s)
height: 40
shear: 0.2
