# Inverse Gaussian, with variance mean³/shape.
name: inverse_gaussian
bounds: {mean: null, shape: null}
fixed: {mean: null, shape: null}
