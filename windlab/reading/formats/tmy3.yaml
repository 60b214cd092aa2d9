# NREL's Typical Meteorological Year 3.
name: TMY3
header: ['date \(mm/dd/yyyy\)', 'time \(hh:mm\)', 'wspd \(m/s\)']
height: 10
hour_ending: true
