# IEA offshore reference turbine: 15 MW, 240 m rotor.
path: bundled:iea_15mw
