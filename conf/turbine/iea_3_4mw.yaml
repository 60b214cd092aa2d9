# IEA onshore reference turbine: 3.4 MW, 130 m rotor.
path: bundled:iea_3_4mw
