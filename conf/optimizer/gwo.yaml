# Grey wolf optimizer: each wolf moves to the mean of three points around the three leaders.
name: gwo
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
exploration: 2.0
