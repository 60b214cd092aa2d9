# Greek.
speed: "*ταχύτητα*"
direction: "*διεύθυνση* *κατεύθυνση*"
gust: "*ριπ* *μέγιστ*"
temperature: "*θερμοκρασία*"
pressure: "*πίεση*"
