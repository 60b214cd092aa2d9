# Rayleigh: F = 1 - exp(-v² / (2 scale²)).
name: rayleigh
bounds: {scale: null}
fixed: {scale: null}
