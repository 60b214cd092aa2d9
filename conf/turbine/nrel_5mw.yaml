# NREL offshore reference turbine: 5 MW, 126 m rotor.
path: bundled:nrel_5mw
