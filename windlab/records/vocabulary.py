"""What a column's name says about it, in the common languages. Names are folded first."""

import re

from windlab.records.text import fold
from windlab.records.units import speed_unit_in, without_speed_units


def _pattern(fragments: str = "", words: str = "", starts: str = "") -> re.Pattern[str]:
    """Matches a fragment anywhere, a word between non-letters, or a start of the whole name."""
    options = fragments.split()
    if words:
        options.append(rf"(?<![^\W\d_])(?:{'|'.join(words.split())})(?![^\W\d_])")
    if starts:
        options.append(rf"^(?:{'|'.join(starts.split())})")
    return re.compile("|".join(options))


_SPEED = _pattern(
    "speed spd geschw vitesse veloc snelheid hastighe styrke nopeus predkosc rychlost sebesseg "
    "viteza anem wind.?vel скорость швидкість ταχυτητα 风速 風速 풍속",
    "ws wsp wspeed wdsp sped sknt hiz hizi vel wv wg vwind wsavg wsmean avgws ff ffm vv",
    r"v[\s_]?\d+m?$ v[\s_]?(?:avg|mean|hub) si\d+ sfcwind",
)
# These name the speed only where no better name does.
_PERHAPS_SPEED = _pattern(
    words="wind winds vent vento viento ruzgar wiatr vind tuuli ветер",
    starts=r"v[\s_]*(?:[(\[]|$|m/?s)",
)
_DIRECTION = _pattern(
    "direc direz dire[cç]ao richt retning riktning suunta kierun wdir wddir winddir vane "
    "направлени 风向 風向 풍향",
    "dir wd drct yon yonu smer wr wa bearing",
    r"dir\d dd(?![a-z/.-])",
)
_OTHER_STATISTIC = _pattern(
    "gust max std stdev deviation sigma dispersion varian peak minim sustained rajada rafale racha "
    "raffic rafaga spitze stoot hamle maks poryw порыв abweichung desv ecart turbul 最大 瞬間 "
    r"(?<![\d\s_-])min(?![a-z]) (?<!\d[\s_-])(?<!\d)(?<![a-z])min(?![a-z]) \d{2}m[\s_]?min "
    r"(?:speed|spd|ws)[\s_]?\d*[\s_]min(?![a-z]) ^min(?!ut) (?:speed|spd|\dm[nsew]?)(?:sd|dev|ti)$",
    "sd dev gst boe boen boee ti hi high lo low var",
)
_NOT_A_READING = _pattern(
    "flag quality qualit source uncert status count availab valid.?data attribute backup",
    "qc qn qa code id err error",
)
_NOT_WIND = _pattern(
    "rotor generator shaft rpm gearbox vertical z.?wind current wave fan yaw pump adjusted "
    "long.?term chill shear power nacelle.?(?:dir|pos) nac_dir friction setpoint sound",
    "gen rtr est estimated w",
)
_COMPONENT_SUFFIX = r"(?:[\s_]?(?:\d+\s?m?|wind|wnd|grd))*[\s_]*(?:[(\[]|m/?s|$)"
_COMPONENTS = {
    "u": _pattern(
        r"eastward zonal (?<![a-z])u.?comp wind.?u(?![a-z])", starts="u" + _COMPONENT_SUFFIX
    ),
    "v": _pattern(
        r"northward meridional (?<![a-z])v.?comp wind.?v(?![a-z])", starts="v" + _COMPONENT_SUFFIX
    ),
}
_TEMPERATURE = _pattern(
    "temp(?!o|s) dry.?bulb sicaklik температура 气温 気温", "atmp tmpf tmpc tair", r"t\d+m\b"
)
_NOT_AIR_TEMPERATURE = _pattern(
    "dew wet soil water sea orvalho rosee taupunkt bearing gear oil nacelle panel logger apparent "
    "feel ground cell module stator rotor hub cabinet transformer",
    "int internal ptemp gen",
)
_PRESSURE = _pattern(
    "press presion druck luchtdruk basinc давление 气压", "pres baro bp ps sp", r"p\d+m\b"
)
_NOT_STATION_PRESSURE = _pattern(
    "sea msl slp reduc vap change tendency altim oil hydraul zeeniveau", "mar mer"
)
_STATION = re.compile(
    r"(?:station|stations|stn|site|estacao|estacion|istasyon|stazione|mast|(?:wind.?)?turb(?:ine)?|wtg)"
    r"[ _]?(?:id|name|no|nr|number|code|adi)?"
)
_TIME_PARTS = {
    "year": "year yyyy yy yr jahr annee an ano anno jaar yil rok 年",
    "month": "month mo mm mon monat mois mes mese maand ay miesiac 月",
    "day": "day dd dy tag jour dia giorno dag gun dzien 日",
    "hour": "hour hh hr hour_ending stunde heure hora ora uur saat godzina hhmm hrmn 時 时",
    "minute": "minute min mn mi minuto minuut dakika minuta 分",
    "second": "second sec ss",
}
_STAMP = _pattern(
    "time date stamp datum zeit fecha tarih yyyymm aaaamm epoch tijd дата время 时间 日時 日期",
    "data valid ts dt utc",
)
_FILLER = _pattern(words="avg average mean")


def role_of(name: str) -> str | None:
    """`speed`, `perhaps speed`, `direction`, `temperature`, `pressure`, `station`, a part of the
    time, `stamp`, or `other statistic` for a gust, an extreme or a standard deviation."""
    folded = fold(name)
    bare = re.sub(r"\s*[(\[].*|\s+(?:utc|lst|local)$", "", folded)
    for part, words in _TIME_PARTS.items():
        if bare in words.split():
            return part
    if _STATION.fullmatch(bare):
        return "station"
    role = _quantity(folded)
    if role and _NOT_A_READING.search(folded):
        return None
    if (role or speed_unit_in(name)) and is_other_statistic(folded):
        return "other statistic"
    if role is None and _STAMP.search(folded):
        return "stamp"
    return role


def _quantity(folded: str) -> str | None:
    if _TEMPERATURE.search(folded):
        return None if _NOT_AIR_TEMPERATURE.search(folded) else "temperature"
    if _PRESSURE.search(folded):
        return None if _NOT_STATION_PRESSURE.search(folded) else "pressure"
    # A last letter W is a boom's side, where a first one is the vertical wind.
    if _NOT_WIND.search(re.sub(r"(?<=.)[ _]w(?![a-z])", " ", folded)):
        return None
    if _DIRECTION.search(folded):
        return "direction"
    if _SPEED.search(folded):
        return "speed"
    in_speed_unit = speed_unit_in(folded) and not _STAMP.search(folded)
    return "perhaps speed" if _PERHAPS_SPEED.search(folded) or in_speed_unit else None


def names_a_speed(name: str) -> bool:
    """Whether this could head a speed column; a bare unit belongs to the row below the header."""
    return role_of(name) in ("speed", "perhaps speed") and bool(words_of(name) - {"0", "1"})


def is_other_statistic(text: str) -> bool:
    return bool(_OTHER_STATISTIC.search(fold(text)))


def component_of(name: str) -> str | None:
    """`u` or `v`, if the name could be that of a wind component."""
    folded = fold(name)
    return next((axis for axis, pattern in _COMPONENTS.items() if pattern.search(folded)), None)


def height_in(name: str) -> float | None:
    """The height in m that a name such as `Spd80mN`, `WS_50` or `u100` states."""
    folded = without_speed_units(fold(name))
    stated = re.search(
        r"(\d+(?:[.,]\d+)?)[ _]?(met(?:er|re)s?|feet|ft|m(?!in|ax|ean|b|m|[a-z]{7}))", folded
    )
    if stated:
        height = float(stated[1].replace(",", ".")) * (0.3048 if stated[2][0] == "f" else 1)
    elif bare := re.search(
        r"(?:^[uv]|^si|ws|wd|speed|spd|dir|direction|@)[ _]?(\d+)(?![ _]?(?:min|h|\d))", folded
    ):
        # Small numbers count sensors.
        height = float(bare[1]) if int(bare[1]) >= 10 else 0
    else:
        return None
    return height if 0 < height <= 2000 else None


def words_of(name: str) -> set[str]:
    """The words that tell one speed column from another."""
    return set(re.findall(r"[^\W\d_]+|\d+", _FILLER.sub(" ", without_speed_units(fold(name)))))
