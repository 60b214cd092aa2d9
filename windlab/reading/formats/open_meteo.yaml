# Open-Meteo, as CSV.
name: Open-Meteo
signature: ^latitude,longitude,elevation,utc_offset_seconds
