# Neural network algorithm: mix the patterns by a weight matrix, then bias or transfer each.
name: nna
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
bias_decay: 0.99
