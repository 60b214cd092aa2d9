# Error of the model's power density against the readings'.
name: power_density_error
