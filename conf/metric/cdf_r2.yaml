# Squared correlation of the CDF with the plotting positions.
name: cdf_r2
