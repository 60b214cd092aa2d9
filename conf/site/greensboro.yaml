# Greensboro, North Carolina: light wind in whole knots. A typical year at 10 m (NREL TMY3).
path: bundled:greensboro
