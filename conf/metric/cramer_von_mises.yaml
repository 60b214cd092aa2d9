# The Cramér-von Mises statistic.
name: cramer_von_mises
