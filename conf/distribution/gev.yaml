# Generalized extreme value; a positive shape is a heavy upper tail.
name: gev
bounds: {shape: null, loc: null, scale: null}
fixed: {shape: null, loc: null, scale: null}
