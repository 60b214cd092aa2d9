# NASA's MERRA-2 near demo_mast: 17.5 years, hourly at 50 m. It is that site's reference.
path: bundled:demo_merra2
