# Keeps the mean cube and the share of readings above the mean.
name: wasp
