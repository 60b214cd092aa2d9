# Birnbaum-Saunders: √(v/scale) - √(scale/v) is normal, with standard deviation shape.
name: birnbaum_saunders
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
