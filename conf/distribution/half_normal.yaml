# The upper half of a normal distribution centred on loc.
name: half_normal
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
