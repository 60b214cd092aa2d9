# The UK Met Office's MIDAS Open archive. A code in each row gives the unit.
name: Met Office MIDAS
header: [wind_speed, wind_speed_unit_id]
columns: {wind_speed: wind speed, wind_speed_unit_id: wind speed unit}
zero_is_no_direction: true
adjust: midas_units
