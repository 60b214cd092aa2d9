# A mixture of gamma and gamma.
name: gamma_gamma
bounds: {weight: null, shape_1: null, scale_1: null, shape_2: null, scale_2: null}
fixed: {weight: null, shape_1: null, scale_1: null, shape_2: null, scale_2: null}
