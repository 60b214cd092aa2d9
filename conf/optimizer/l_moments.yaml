# Matches as many L-moments as the family has free parameters.
name: l_moments
