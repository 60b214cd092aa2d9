# Logistic: F = 1 / (1 + exp(-(v - loc)/scale)).
name: logistic
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
