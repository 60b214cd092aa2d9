# Lognormal: ln(v/scale) is normal, with standard deviation shape.
name: lognormal
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
