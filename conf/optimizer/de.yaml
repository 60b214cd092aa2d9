# Differential evolution: add the difference of two members to a third, and keep the better.
name: de
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
crossover: 0.7
factor: 0.5
