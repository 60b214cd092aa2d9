defaults: [cloud, _self_]
population: 10
iterations: 30
