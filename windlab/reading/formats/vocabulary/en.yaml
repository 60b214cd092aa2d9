# English, and the abbreviations of loggers, models and weather services.

# The wind's speed. The words for `wind` name it only where no better name does.
speed: >
  *speed* *spd* *veloc* *anem* *wind_vel* ws wsp wspeed wdsp sped sknt vel wv vwind wsavg wsmean avgws
  meanws *horiz_ws hws vhm wspm wsm awnd windvel ff ffm ffam vv ^v_#$ ^v_#m$ ^v_avg* ^v_mean*
  ^v_hub* ^si#* *sfc_wind* wind_avg wind_mean wind_average avg_wind mean_wind average_wind wind_ave
  wndavg wind_sp w/s wskmh wsmph wskts wsms
wind: "*wind winds wnd windkmh windkph windmph windkt* ^v_(* ^v_[* ^v_$ ^v_ms* ^v_m/s*"
of_wind: "*wind* *wnd* ws wsp* wd wdir *anem* *vane*"
mean: avg ave av average averaged mean avrg
second_best: >
  *vector* *resultant* *instant* raw backup redundant sample smp apparent relative forecast*
  predict* model* simul* u_wvt magnetic
gust: "*gust* *max* *peak* *fastest* *extreme* *highest* *gst hi high *speedhigh fx fxx ffx wsf"
gust_alone: "*gust* gst fx fxx ffx wsf"
other_statistic: >
  *std* *deviation* *sigma* *dispersion* *varian* *minim* *lowest* *sustained* *turbul* *percentile*
  *differen* sd dev sig ti lo low var range diff rms
not_a_reading: >
  *source* *uncert* *count counts *attribute* *samples* *packets* *method* *indicator* code id err
  error type bias ratio
not_wind: >
  *rotor* *generator* *shaft* *rpm* *gearbox* *vertical* *z_wind* *wind_z *current* *wave* *swell*
  *fan* *yaw* *pump* *adjusted* *long_term* *chill* *shear* *veer* *power* *energy* *nacelle_dir*
  *nacelle_pos* *nac_dir* *friction* *setpoint* *sound* *radia* *irradi* *solar* *precip* *rain*
  *_over_ground* *crosswind* *headwind* *tailwind* *stress* *compass_bearing* *window* *upward* *visib*
  wind_run run gen rtr est estimated vert ship vessel boat vehicle sog cog gps heading blade tip
  ustar cut_in cut_out rated ^w$ ^w_(* ^w_[* ^w_m* ^w_#* ^w_avg* ^w_mean* wind_w$ w_comp* uz
eastward: "*eastward* *zonal* east_wind u_comp* u_wind_comp* *wind_u x_wind ux ugrd uwnd wind_x"
northward: "*northward* *meridional* north_wind v_comp* v_wind_comp* *wind_v y_wind uy vgrd vwnd wind_y"

direction: >
  *direction* *direc *wdir* *wddir* *winddir* *wnddir* *vane* *azim* *bearing dir wd drct wa ddd
  ^dir#* wind_deg* wind_angle wind_from wdeg diravg avgdir
weak_direction: "*bearing *azim*"
direction_in_degrees: ^d_(* ^d_[* ^ch#*
degrees: deg degs degree degrees degt *°*
radians: rad radian radians
tens: 10s_deg* 10's_deg* 10's_of_deg* 10s_of_deg* tens_of_deg* 10_deg* deg/10 deg*10
towards: to_direction towards blowing_to going_to
no_direction: vrb var variable v --- cl
compass:
  en: {n: n north, e: e east, s: s south, w: w west}
compass_filler: from the wind

temperature: >
  *temp *tempe* *tempa* *tempc* *tempf* *tempk* *dry_bulb* atmp tmpf tmpc tair airt air_t ta_avg
  ^t#m ^t_(* ^t_[* ^t_deg* ^tt$ ^tas$ ^ta$ ^ta_(* tmp tavg t_air ^t_#_m
celsius: c *degc *celsius* *tempc tmpc
fahrenheit: "*fahrenheit* *°_f deg_f (f) [f] *tempf tmpf *temperature_f *temp_f degrees_f"
of_air: air *airt* tair ambient amb outdoor outside out external ext dry_bulb station met
not_air: >
  *dew* *wet* *soil* *water* *bearing* *gear* *oil* *nacelle* *panel* *logger* *apparent* *feel*
  *ground_temp* *module* *stator* *rotor* *cabinet* *transformer* *housing* *enclosure* *batter*
  *board* *indoor* *inside* *potential* *virtual* *generator* *winding* *skin* *surface_temp*
  *road* *grass* *globe* *chill* *converter* *inverter* *brake* *motor* sea sst cell hub_temp* int
  internal intern ptemp gen cpu pod case box upper lower in_temp* temp_in$ tpot sonic device
pressure: >
  *press* *barom* pres baro bp ^ps ^sp$ ^sp_(* slp mslp qnh qff qfe pmer pstn ^p#m ^p_(* ^p_[* ^pre_(* ^bar$
  *hpa *mbar *altim*
sea_level: "*sea* *msl* *slp* *reduc* *altim* qnh qff pmer ^bar$ rel relative"
not_air_pressure: "*vap* *change* *tendency* *trend* *oil* *hydraul* *differen* *level_(hpa* vp* *gear* *brake*"
pressure_unit: {hpa: "*hpa mb *mbar millibar*", mmhg: mm_hg torr, inhg: in_hg inches* *pressure_in, psi: psi, atm: atm atmospheres}
inches: (in) [in] inch inches *precip_in
times_ten: c_10 0.1_* 1/10

# A name that is one of these as a whole, apart from an `identifier`.
whole_name:
  station: >
    station stations stn site mast turb turbine wind_turb wind_turbine wtg icao buoy turbine_type
  # These tell stations apart only where they explain why times repeat.
  place: location city place source sensor device
  element: element elem parameter param variable quantity measurand metric datatype
  value: value values data_value obs_value reading measurement sample_measurement result
  weight: >
    weight weights count counts frequency freq hours probability prob percent percentage share
    occurrence occurrences n f pdf
  class: bin bins class classes interval range from to lower upper bin_centre bin_center
  latitude: latitude lat
  longitude: longitude lon long lng
identifier: id name no nr number code abbr
quality: "*qualit* *flag* *availab* *valid_data* *validity* *status* avail qc qn qa qf snr q$"
weight: "*frequen* *probab* *occurr* *percent* *count* hours freq share weight number *%* observations"
cumulative: "*cumul* *exceed* cdf cum *weibull* *rayleigh* fit fitted *power* *energy*"
observed: observed measured actual count* hours number
total: "*total* sum all overall"
lower_edge: from lower min start low left
upper_edge: to upper max end high right
above: over above more
below: under below less

stamp: "*time* *date* *stamp* *yyyymm* *yymmdd* *epoch* yearmoda valid ts dt utc index"
time_zone: utc lst local gmt
time_part:
  year: year yyyy yy yr
  month: month mo mm mon
  day: day dd dy da day_of_month
  day_of_year: doy day_of_year dayofyear jday julian_day
  hour: hour hh hr hour_ending hour_of_day hhmm hrmn
  minute: minute min mn mi
  second: second sec ss
months: [jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec]
time_span: min mins minute minutes sec secs h hr hrs hour hours am pm hz
calm: calm calms

# A unit of speed is a length over a time, or one of the words under `speed_unit`.
length:
  nmi: nmi
  km: km kms kilometer kilometers kilometre kilometres
  mi: mi mile miles
  ft: ft feet foot
  cm: cm centimeter centimeters centimetre centimetres
  dm: dm
  m: m meter meters metre metres
per: per p an
duration: {h: h hr hrs hour, s: s sec second}
speed_unit:
  km/h: "*kmh *kph *kmph kmhr"
  mph: "*mph"
  knots: "*knot *knots *kts kt kn knt knts *speedkt *spdkt nautical_miles_per_hour nautical_miles/hour"
  ft/s: fps
  m/s: "*mps ms *speedms *spdms wsms msec"
tenths: tenth tenths
odd_unit: "*beaufort* *bft bf force hz mv volts pulses rev"
unit_word: unit units *unitcode uom
about_units: calm_threshold
imperial: english imperial us customary e$
# Words beside a speed that are no unit.
filler: >
  of a in at the and n s e w ne nw se sw b north south east west top hub mast lidar sodar sonic cup
  sensor primary main measured observed scalar horizontal hourly daily true agl wvc wvt min m value
  data column ll hl to

height: "*height* hgt agl ^z$ ^z_(* ^level$ ^level_(* ^range_gate*"
hub: hub
sensor_at: sensor_at instrument_at measured_at
of_sensor: "*measur* *sensor* *instrument* hub agl above ground mast observation"
other_height: "*window* *roughness* *displace* *wave* *cloud* *ceiling* *rain* *snow* *layer* *potential* *tower* *tree* *canopy*"
elevation: "*elevation* elev altitude alt asl amsl masl msl sea_level station_height station_hgt"
before_height: "*speed *spd *direction dir ws wd wsp wspd wdir wind vel v"
odd_height: yd yds yard yards km hpa mb mbar fathom* agl
description: "*description* *type* *label*"
located: location coordinates position
field: field column col
missing: missing no_data nodata fill_value

power: "*power* *output* ^p$ ^p_(* ^p_[* ^value$ pwr"
not_power: >
  *coef* *sound* *noise* *thrust* *reactive* *power_density* *mechanical* *aero* *rotor* *pitch*
  *rpm* *torque* *effici* *uncert* *std* *energy* *kwh *mwh *speed_ratio* cp ct db dba lwa
thrust: "*thrust* *rotor* *tip*"
power_unit:
  mw: mw *megawatt*
  kw: kw *kilowatt* *powerkw
  w: w watt watts
  percent: "*%* percent"
  share: "[-] (-) *normali* pu p.u. per_unit relative fraction"
density: "*density* rho kg/m* ρ"
