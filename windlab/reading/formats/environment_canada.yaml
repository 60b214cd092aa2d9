# Environment and Climate Change Canada's hourly data.
name: Environment Canada
signature: wind dir \(10s deg\)
height: 10
zero_is_no_direction: true
