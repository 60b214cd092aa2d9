# Stacy's generalized gamma: (v/scale)^shape2 is gamma distributed with shape1.
name: generalized_gamma
bounds: {shape1: null, shape2: null, scale: null}
fixed: {shape1: null, shape2: null, scale: null}
