# A straight line through the Weibull plot.
name: least_squares
