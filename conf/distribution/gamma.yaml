# Gamma: f ∝ v^(shape - 1) exp(-v/scale).
name: gamma
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
