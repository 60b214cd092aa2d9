path: curve.csv
hub_height: 60
rated_power: 2000
