# English, and the abbreviations of loggers and weather services.
speed: >
  *speed* *spd* *veloc* *anem* *wind_vel* ws wsp wspeed wdsp sped sknt vel wv vwind wsavg wsmean
  avgws ff ffm vv ^v_#$ ^v_#m$ ^v_avg* ^v_mean* ^v_hub* ^si#* ^sfcwind*
# These name the speed only where no better name does.
wind: wind winds ^v_(* ^v_[* ^v_$ ^v_ms* ^v_m/s*
direction: "*direc* *wdir* *wddir* *winddir* *vane* dir wd drct wa bearing ^dir#*"
other_statistic: >
  *gust* *max* *std* *deviation* *sigma* *dispersion* *varian* *peak* *minim* *sustained* *turbul*
  sd dev gst ti hi high lo low var
mean: avg average mean
not_a_reading: >
  *flag* *qualit* *source* *uncert* *status* *count* *availab* *valid_data* *attribute* *backup*
  qc qn qa code id err error
not_wind: >
  *rotor* *generator* *shaft* *rpm* *gearbox* *vertical* *z_wind* *current* *wave* *fan* *yaw*
  *pump* *adjusted* *long_term* *chill* *shear* *power* *nacelle_dir* *nacelle_pos* *nac_dir*
  *friction* *setpoint* *sound* gen rtr est estimated w
eastward: "*eastward* *zonal* u_comp* *wind_u"
northward: "*northward* *meridional* v_comp* *wind_v"
temperature: "*temp *tempe* *tempa* *tempc* *tempf* *tempk* *dry_bulb* atmp tmpf tmpc tair ^t#m"
not_air: >
  *dew* *wet* *soil* *water* *sea* *bearing* *gear* *oil* *nacelle* *panel* *logger* *apparent*
  *feel* *ground* *cell* *module* *stator* *rotor* *hub* *cabinet* *transformer* int internal
  ptemp gen
pressure: "*press* pres baro bp ps sp ^p#m"
not_station_pressure: "*sea* *msl* *slp* *reduc* *vap* *change* *tendency* *altim* *oil* *hydraul*"
station: station stations stn site mast turb turbine wind_turb wind_turbine wtg
identifier: id name no nr number code
stamp: "*time* *date* *stamp* *yyyymm* *epoch* valid ts dt utc"
time_part:
  year: year yyyy yy yr
  month: month mo mm mon
  day: day dd dy
  hour: hour hh hr hour_ending hhmm hrmn
  minute: minute min mn mi
  second: second sec ss
months: [jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec]
compass: [n, nne, ne, ene, e, ese, se, sse, s, ssw, sw, wsw, w, wnw, nw, nnw]
calm: calm
about_units: unit* *speed* calm_threshold wind
# A unit of speed is a length over a time, or one of the words below.
length: {km: km kilometer kilometers kilometre kilometres, mi: mi mile miles, ft: ft feet, cm: cm,
         m: m meter meters metre metres}
per: per
duration: {h: h hr hour, s: s sec second}
speed_unit:
  km/h: kmh kph kmph
  mph: mph
  knots: knot knots kt kts kn knt knts
  ft/s: fps
  m/s: mps ms
