# CMA-ES: sample a normal cloud, and move and reshape it towards its better half.
name: cmaes
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
sigma: 0.3
