# EnergyPlus weather files, whose fields have no names.
name: EnergyPlus EPW
signature: ^data periods,
columns:
  field 1: year
  field 2: month
  field 3: day
  field 4: hour
  field 7: temperature (°C)
  field 10: pressure
  field 21: wind direction
  field 22: wind speed (m/s)
height: 10
hour_ending: true
