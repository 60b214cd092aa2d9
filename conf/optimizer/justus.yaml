# Justus's empirical rule: shape = (std/mean)^-exponent.
name: justus
exponent: 1.086
