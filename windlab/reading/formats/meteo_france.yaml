# Météo-France's climate files and SYNOP messages.
name: Météo-France
header: [num_poste|numer_sta, ffm?]
columns:
  FF: wind speed (m/s)
  FFM: wind speed (m/s)
  DD: wind direction
  T: air temperature
  PSTAT: pressure
  pres: pressure
  U: ""
  VV: ""
zero_is_no_direction: true
