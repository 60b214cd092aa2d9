# Weibull, the trade's standard: F = 1 - exp(-(v/scale)^shape).
name: weibull
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
