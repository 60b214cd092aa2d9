# ruff: noqa: E501
"""Small files written in the layout of each format, all with the same speeds in their own units."""

from pathlib import Path

import pytest
from support import KNOT

import windlab

EPW_TAIL = ",10,10,16.1,450,9,999999999,60,0.04,0,88,0.2,0,1"
# name: (lines above the data, a row with {h} for its hour and {v} for its speed, m/s per unit)
FORMATS = {
    "NDBC": (
        "#YY  MM DD hh mm WDIR WSPD GST   PRES\n#yr  mo dy hr mn degT m/s  m/s    hPa",
        "2021 03 14 0{h} 00  90 {v}.0 19.0 1011.0", 1,
    ),
    "NOAA ISD-Lite": ("", "2021 03 14 0{h}   -11   -40 10150    90    {v}0     4 -9999 -9999", 1),
    "NOAA ISD global-hourly": (
        '"STATION","DATE","SOURCE","NAME","REPORT_TYPE","WND","CIG","TMP"',
        '"01001099999","2021-03-14T0{h}:00:00","4","AN ISLAND, NO","FM-12","090,1,N,00{v}0,1","99999,9,9,9","-0040,1"', 1,
    ),
    "NOAA LCD": (
        "STATION,DATE,DailyAverageWindSpeed,HourlyWindDirection,HourlyWindGustSpeed,HourlyWindSpeed,REM",
        "725,2021-03-14T0{h}:00:00,,90,31,{v},METAR KXYZ 140000Z 0900{v}KT 10SM", KNOT,
    ),
    "Iowa Mesonet ASOS": ("station,valid,tmpf,drct,sknt,gust", "XYZ,2021-03-14 0{h}:00,50.00,90.00,{v}.00,M", KNOT),
    "NASA POWER": (
        "-BEGIN HEADER-\nNASA/POWER Hourly\nWS10M     Wind Speed at 10 Meters (m/s)\n-END HEADER-\nYEAR,MO,DY,HR,WS10M,WD10M",
        "2021,3,14,{h},{v},90", 1,
    ),
    "WIND Toolkit": (
        "SiteID,1,Longitude,-70,Latitude,40\nYear,Month,Day,Hour,Minute,wind speed at 80m (m/s),wind direction at 80m (deg)",
        "2021,3,14,{h},0,{v},90", 1,
    ),
    "Windographer": (
        "Calm threshold = 0 mph\nTime stamps indicate the beginning of the time step.\n\nDate/Time\tSpeed 40 m\tSpeed 40 m SD\tDirection",
        "3/14/21 {h}:00\t{v}\t1.5\t90", 0.44704,
    ),
    "DWD": ("STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor", "   44;202103140{h};   10;   {v}.0;  90;eor", 1),
    "KNMI": (
        "FH = Uurgemiddelde windsnelheid (in 0.1 m/s)\n\n# STN,YYYYMMDD,   HH,   DD,   FH,   FF,   FX,    U",
        "  240,20210314,    {h},   90,   {v}0,   70,  150,   80", 1,
    ),
    "INMET": (
        "UF:;RN\nLATITUDE:;-5,8\nData;Hora UTC;VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);",
        "2021/03/14;0{h}00 UTC;90;12,5;{v},0;", 1,
    ),
    "Open-Meteo": (
        "latitude,longitude,elevation,utc_offset_seconds\n50.1,8.7,100.0,0\n\ntime,wind_gusts_10m (km/h),wind_speed_10m (km/h),wind_direction_10m (°)",
        "2021-03-14T0{h}:00,40.0,{v}.0,90", 1 / 3.6,
    ),
    "Campbell TOA5": (
        '"TOA5","mast","CR1000"\n"TIMESTAMP","RECORD","WS_80","WS_80b","WindDir"\n"TS","RN","meters/second","meters/second","Deg"\n"","","Avg","Max","WVc"',
        '"2021-03-14 0{h}:00:00",{h},{v},19,90', 1,
    ),
    "NRG SymphoniePRO": (
        "Site Number:\t1\nHeight:\t60.00\n\nData\nTimestamp\tCh1_Anem_60.00m_S_Avg_m/s\tCh1_Anem_60.00m_S_SD_m/s\tCh2_Anem_40.00m_W_Avg_m/s\tCh13_Vane_58.00m_N_Avg_Deg",
        "2021-03-14 0{h}:00:00\t{v}\t0.5\t3\t90", 1,
    ),
    "WindCube": (
        "HeaderSize=2\nAltitudes (m)=\t100\nTimestamp (end of interval)\t100m Wind Speed (m/s)\t100m Wind Speed min (m/s)\t100m Z-wind (m/s)\t100m Wind Direction (°)",
        "2021/03/14 0{h}:00\t{v}\t0.1\t0.2\t90", 1,
    ),
    "TMY3": (
        '700000,"A PLACE",AK,-9.0,55.0,-160.0,7\nDate (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),Wdir (degrees),Wdir source,Wspd (m/s),Wspd source,Wspd uncert (code)',
        "03/14/2021,0{g}:00,0,90,A,{v}.0,A,7", 1,
    ),
    "EnergyPlus EPW": (
        "LOCATION,A Place,-,NOR,IWEC,1,60.0,5.0,1.0,50\nGROUND TEMPERATURES,0\nCOMMENTS 1,wind speed in m/s\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
        "2021,3,14,{g},60,?9?9?9,5.0,2.0,80,100500,0,0,280,0,0,0,0,0,0,0,90,{v}.0" + EPW_TAIL, 1,
    ),
    "Environment Canada": (
        '"Longitude (x)","Station Name","Date/Time (LST)","Year","Month","Day","Time (LST)","Wind Dir (10s deg)","Wind Dir Flag","Wind Spd (km/h)","Wind Spd Flag","Wind Chill"',
        '"-75.0","A PLACE","2021-03-14 0{h}:00","2021","03","14","0{h}:00","9","","{v}","","-12"', 1 / 3.6,
    ),
    "Met Éireann": (
        "Station Name: A PLACE\nStation Height: 20 M\n\nwdsp:  -  Mean Wind Speed (knot)\n\ndate,ind,rain,ind,temp,msl,ind,wdsp,ind,wddir,ww,w",
        "14-mar-2021 0{h}:00,0,0.0,0,7.0,1010.0,2,{v},2,90,2,11", KNOT,
    ),
    "Meteostat": ("time,temp,wdir,wspd,wpgt,pres", "2021-03-14 0{h}:00:00,5.0,90,{v}.0,30.0,1010", 1 / 3.6),
    "Meteostat hourly": ("", "2021-03-14,0{h},5.0,2.0,80,0.0,,90,{v}.0,30.0,1010.0,,3", 1 / 3.6),
    "Met Office MIDAS": ("ob_time,wind_direction,wind_speed,wind_speed_unit_id,q10mnt_mxgst_spd", "2021-03-14 0{h}:00:00,90,{v},4,20", KNOT),
    "table: SCADA with statistics": (
        '# Turbine: T1\n#\n# Date and time,Wind speed (m/s),"Wind speed, Maximum (m/s)",Long Term Wind (m/s),Wind speed Sensor 1 (m/s),Density adjusted wind speed (m/s),Wind direction (°),Rotor speed (RPM)',
        "2021-03-14 0{h}:00:00,{v},19,7,3,3,90,12", 1,
    ),
    "table: SCADA with offsets": (
        "Wind_turbine_name;Date_time;P_avg;Ws1_avg;Ws_avg;Ws_min;Ws_std;Wa_avg",
        "R1;2021-03-14T0{h}:00:00+01:00;500;3;{v};0.1;1;90", 1,
    ),
    "table: SCADA with spaced dates": (
        "Date/Time,LV ActivePower (kW),Wind Speed (m/s),Theoretical_Power_Curve (KWh),Wind Direction (°)",
        "14 03 2021 0{h}:00,380.0,{v},416.3,90", 1,
    ),
    "table: components": ("time,u10 (m s**-1),v10 (m s**-1)", "2021-03-14 0{h}:00,-{v},0", 1),
    "table: German": ("Datum;Uhrzeit;Windböe [km/h];Windgeschwindigkeit [km/h];Windrichtung", "14.03.2021;0{h}:00;40;{v},0;90", 1 / 3.6),
    "table: French": ("Date;Rafale (nœuds);Vitesse du vent (nœuds);Direction du vent", "14/03/2021 0{h}:00;30;{v};90", KNOT),
    "table: Turkish": ("Yıl;Ay;Gün;Saat;Rüzgar Yönü;Rüzgar Hızı (m/sn)", "2021;3;14;{h};90;{v}", 1),
    "table: words and suffixes": ("Date,Time,Wind Dir,Wind Speed,Wind Gust", '"Mar 14, 2021",{h}:00 AM,E,{v} mph,20 mph', 0.44704),
    "table: spaces": ("timestamp speed (kt) dir", "2021-03-14 0{h}:00 {v} 90", KNOT),
    "table: epoch seconds": ("time,dir,ws", "{epoch},90,{v}", 1),
}  # fmt: skip


def write(name, speeds=(0, 4, 8, 4, 8)):
    head, row, _ = FORMATS[name]
    rows = [
        row.format(h=h, g=h + 1, v=v, epoch=1615680000 + 3600 * h) for h, v in enumerate(speeds, 1)
    ]
    return "\n".join([head, *rows]).lstrip("\n") + "\n"


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("recase", [str, str.upper, str.lower])
def test_is_recognised_and_read(name, recase):
    Path("data").write_text(recase(write(name)), encoding="utf-8")
    record = windlab.read("data")
    summary, frame = record.summary(), record.to_frame()
    assert summary["format"] == name.partition(":")[0]
    assert list(frame.speed) == pytest.approx([FORMATS[name][2] * v for v in (0, 4, 8, 4, 8)])
    assert list(frame.direction.fillna(-1)) == [-1, 90, 90, 90, 90]
    assert (summary["start"], summary["end"]) == ("2021-03-14T01:00:00", "2021-03-14T05:00:00")


@pytest.mark.parametrize(
    "name", ["Iowa Mesonet ASOS", "NOAA LCD", "KNMI", "TMY3", "Met Éireann", "Meteostat"]
)
def test_moving_the_columns_keeps_the_format_and_its_unit(name):
    lines = write(name).replace("# ", "").splitlines()[-6:]
    Path("data").write_text("".join(",".join(line.split(",")[::-1]) + "\n" for line in lines))
    summary = windlab.read("data").summary()
    assert summary["format"] == name
    assert summary["mean_speed"] == pytest.approx(4.8 * FORMATS[name][2])


def test_full_width_signs_read_like_ascii():
    wide = write("TMY3").translate(str.maketrans("()8", "（）８"))
    Path("data").write_text(wide, encoding="utf-8")
    summary = windlab.read("data").summary()
    assert (summary["format"], summary["mean_speed"]) == ("TMY3", 4.8)


def test_srw_takes_heights_from_their_row():
    Path("a.srw").write_text(
        "id,city,AZ,USA,2000,34,-110,1800,-7,3\nA place\nTemperature,Pressure,Direction,Speed,Direction,Speed\n"
        "C,atm,degrees,m/s,degrees,m/s\n50,50,50,50,80,80\n" + "15,1.0,10,4,20,6\n" * 3
    )
    summary = windlab.read("a.srw").summary()
    assert (summary["height"], summary["n_valid"], summary["mean_speed"]) == (80, 3, 6)
    assert summary["air_density"] == pytest.approx(1.225, abs=1e-3)


def test_lcd_without_a_clue_to_its_unit_asks():
    Path("lcd.csv").write_text(write("NOAA LCD").replace("KT", ""))
    with pytest.raises(windlab.WindlabError, match=r"several units.*site\.unit"):
        windlab.read("lcd.csv")
    assert windlab.read("lcd.csv", unit="m/s").summary()["mean_speed"] == 4.8


def test_isd_leaves_out_what_noaa_marks_as_missing_or_wrong():
    text = write("NOAA ISD global-hourly").replace("090,1,N,0040,1", "999,9,9,9999,9", 1)
    Path("isd.csv").write_text(text.replace("0080,1", "0080,3", 1))
    assert windlab.read("isd.csv").summary()["left_out"] == {"missing": 2}
