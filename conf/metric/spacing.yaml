# Minus the log of the product of spacings. Tied readings share theirs.
name: spacing
