# Exponentiated Weibull: F = (1 - exp(-(v/scale)^shape))^power.
name: exponentiated_weibull
bounds: {power: null, shape: null, scale: null}
fixed: {power: null, shape: null, scale: null}
