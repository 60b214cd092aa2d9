# The method of moments: shape = (0.9874 mean/std)^1.0983.
name: moments
