# Particle swarm: each particle is drawn to its own best point and to the swarm's.
name: pso
population: 50
iterations: 200
target: null
patience: null
polish: false
budget: null
inertia: 0.7298
cognitive: 1.49618
social: 1.49618
speed_limit: null
