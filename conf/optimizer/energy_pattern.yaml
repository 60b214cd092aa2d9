# The energy pattern factor E = mean(v³)/mean³: shape = 1 + 3.69/E².
name: energy_pattern
