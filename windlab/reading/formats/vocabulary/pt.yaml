# Portuguese.
wind: vento
direction: "*direção*"
other_statistic: "*rajada*"
not_air: "*orvalho*"
station: estação
stamp: data
months: {8: set, 9: out}
