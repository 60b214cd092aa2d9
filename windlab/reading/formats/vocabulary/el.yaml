# Greek.
speed: "*ταχύτητα*"
