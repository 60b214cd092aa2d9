# Sand Point, Alaska: a windy coast. A typical year, hourly at 10 m (NREL TMY3).
path: bundled:sand_point
