# The two-sided Kolmogorov-Smirnov statistic.
name: ks
