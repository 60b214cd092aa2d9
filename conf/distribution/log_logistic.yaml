# Log-logistic (Fisk): F = 1 / (1 + (v/scale)^-shape).
name: log_logistic
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
