# Gumbel for minima, the papers' "extreme value": F = 1 - exp(-exp((v - loc)/scale)).
name: gumbel_min
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
