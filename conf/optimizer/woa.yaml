# Whale optimization: encircle the best or a random whale, or spiral towards the best.
name: woa
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
exploration: 2.0
spiral: 1.0
spiral_probability: 0.5
variant: paper
