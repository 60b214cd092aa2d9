# Burr type XII: F = 1 - (1 + (v/scale)^shape1)^-shape2.
name: burr12
bounds: {shape1: null, shape2: null, scale: null}
fixed: {shape1: null, shape2: null, scale: null}
