# A normal distribution of mean loc and standard deviation scale, cut off below zero.
name: truncated_normal
bounds: {loc: null, scale: null}
fixed: {loc: null, scale: null}
