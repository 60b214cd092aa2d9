# Akaike's information criterion.
name: aic
