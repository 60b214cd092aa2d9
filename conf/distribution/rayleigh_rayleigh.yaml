# A mixture of rayleigh and rayleigh.
name: rayleigh_rayleigh
bounds: {weight: null, scale_1: null, scale_2: null}
fixed: {weight: null, scale_1: null, scale_2: null}
