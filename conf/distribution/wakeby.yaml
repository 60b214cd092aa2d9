# Wakeby: v = xi + alpha (1 - (1-F)^beta)/beta - gamma (1 - (1-F)^-delta)/delta.
name: wakeby
bounds: {xi: null, alpha: null, beta: null, gamma: null, delta: null}
fixed: {xi: null, alpha: null, beta: null, gamma: null, delta: null}
