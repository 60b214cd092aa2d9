# Error of the turbine's energy from the model against that from the readings.
name: energy_error
