# A mixture of weibull and rayleigh.
name: weibull_rayleigh
bounds: {weight: null, shape_1: null, scale_1: null, scale_2: null}
fixed: {weight: null, shape_1: null, scale_1: null, scale_2: null}
