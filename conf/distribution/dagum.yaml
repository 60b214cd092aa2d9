# Dagum (Burr type III): F = (1 + (v/scale)^-a)^-p.
name: dagum
bounds: {a: null, p: null, scale: null}
fixed: {a: null, p: null, scale: null}
