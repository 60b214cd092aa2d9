# Keeps the mean and the mean cube.
name: openwind
