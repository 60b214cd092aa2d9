# Gumbel for maxima: F = exp(-exp(-(v - loc)/scale)).
name: gumbel
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
