# Weibull shifted by loc.
name: weibull3
bounds: {shape: null, loc: null, scale: null}
fixed: {shape: null, loc: null, scale: null}
