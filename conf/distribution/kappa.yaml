# Hosking's Kappa: F = (1 - h (1 - k (v - loc)/scale)^(1/k))^(1/h).
name: kappa
bounds: {k: null, h: null, loc: null, scale: null}
fixed: {k: null, h: null, loc: null, scale: null}
