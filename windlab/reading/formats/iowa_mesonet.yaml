# Airport reports from the Iowa Environmental Mesonet's ASOS archive.
name: Iowa Mesonet ASOS
signature: ^(?=(.*,)?sknt(,|$))|^(?=(.*,)?valid(,|$))(?=(.*,)?sped(,|$))
columns: {sknt: wind speed (knots), sped: wind (mph)}
zero_is_no_direction: true
