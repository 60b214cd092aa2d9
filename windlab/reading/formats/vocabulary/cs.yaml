# Czech and Slovak.
speed: "*rychlost*"
direction: směr
