# Northern Power NPS 100C-24, for distributed wind: 95 kW, 24 m rotor.
path: bundled:nps_95kw
