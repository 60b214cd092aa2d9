# Exponential, for the peaks of storms: F = 1 - exp(-(v - loc)/scale).
name: exponential
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
