# No turbine, or your own power curve, named with turbine.path.
path: null
