# A mixture of gamma and rayleigh.
name: gamma_rayleigh
bounds: {weight: null, shape_1: null, scale_1: null, scale_2: null}
fixed: {weight: null, shape_1: null, scale_1: null, scale_2: null}
