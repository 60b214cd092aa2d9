# Genetic algorithm: select parents, cross them, mutate the children, keep an elite.
name: ga
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
selection: tournament
recombination: blend
crossover: 0.9
mutation: 0.05
elitism: 0.1
