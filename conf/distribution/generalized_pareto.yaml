# Generalized Pareto: F = 1 - (1 + shape (v - loc)/scale)^(-1/shape).
name: generalized_pareto
bounds: {shape: null, loc: null, scale: null}
fixed: {shape: null, loc: null, scale: null}
