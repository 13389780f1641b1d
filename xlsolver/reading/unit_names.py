"""Units as planners write them: Rp juta/hari, liter per jam, (dalam USD/kL)."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from xlsolver.words import fold

MAX_LENGTH = 80


@dataclass(frozen=True)
class Measure:
    """One word of a unit. Two spellings of it are equal."""

    name: str = field(compare=False)
    dimension: str
    size: float = 1

    @property
    def is_foreign(self) -> bool:
        """Known only so that it is never passed over."""
        return self.dimension.startswith("other")


MIL = Measure("mil", "distance")  # at sea, and in Tol Laut's regulations, a nautical mile
PERCENT = Measure("%", "percent")
# A year is not so many hours: nobody can tell whether the days in dock count.
_SPELLINGS = (
    (Measure("USD", "usd"), "usd, $, us$, us $, dollar, dolar, us dollar, dolar as"),
    (Measure("Rp", "idr"), "idr, rp, rupiah"),
    (
        Measure("MT", "mass"),
        "mt, m/t, t, ton, tonne, metric ton, metric tonne, metrik ton, ton metrik",
    ),
    (Measure("t", "mass"), "tco2, tco2e, t co2, ton co2"),
    (Measure("kg", "mass", 1e-3), "kg, kilogram, kg co2"),
    (Measure("g", "mass", 1e-6), "g, gr, gram"),
    (Measure("kL", "volume"), "kl, kiloliter, kilolitre, kilo liter"),
    (Measure("m3", "volume"), "m3, m^3, cbm, kubik, meter kubik, cubic metre, cubic meter"),
    (Measure("L", "volume", 1e-3), "l, lt, ltr, liter, litre"),
    (Measure("cm3", "volume", 1e-6), "cm3, ml, cc"),
    (Measure("s", "time", 1 / 3600), "s, sec, second, detik"),
    (Measure("min", "time", 1 / 60), "min, minute, menit"),
    (Measure("h", "time"), "h, hr, hour, jam"),
    (Measure("day", "time", 24), "d, day, hari, etmal, 24 h, 24h, 24 hour, 24 jam"),
    (Measure("week", "time", 168), "week, wk, minggu, pekan"),
    (Measure("month", "calendar", 1 / 12), "month, bulan, bln"),
    (Measure("year", "calendar"), "year, yr, annum, tahun, thn, th"),
    (Measure("NM", "distance"), "nm, nmi, n.m, n mile, mil laut, nautical mile, sea mile"),
    (MIL, "mil, mile, mill"),
    (Measure("km", "distance", 1 / 1.852), "km, kilometer, kilometre"),
    (Measure("kn", "speed"), "kn, kt, knot"),
    (Measure("m", "depth"), "m, meter, metre"),
    (Measure("cm", "depth", 0.01), "cm"),
    (Measure("ft", "depth", 0.3048), "ft, foot, feet, kaki"),
    (Measure("TEU", "cargo"), "teu, teu's"),
    (Measure("FEU", "cargo", 2), "feu, ffe"),
    (Measure("ship", "ship"), "ship, vessel, kapal, unit, buah"),
    (Measure("voyage", "voyage"), "voyage, voy, trip, round trip, pelayaran, kali, rit"),
    (Measure("call", "call"), "call, kunjungan"),
    (Measure("degree", "angle"), "degree, deg, derajat, °"),
    (PERCENT, "%, percent, persen"),
    (
        Measure("foreign money", "other money"),
        "eur, euro, €, sgd, s$, singapore dollar, dolar singapura, myr, ringgit, aud, gbp, £, jpy, "
        "yen, ¥, cny, rmb, yuan, thb",
    ),
    (Measure("gallon", "other volume"), "gal, gallon, galon, bbl, barrel, barel, drum, lb"),
    (Measure("statute mile", "other distance"), "mi, statute mile, mil darat"),
)
_SCALES = {
    1e3: "thousand, ribu, ribuan, rb, 000, '000, 1000, 1.000, 1,000",
    1e6: "million, juta, jutaan, jt, mn, mio",
    1e9: "billion, miliar, miliaran, milyar, milyaran, bn",
}
_SHORT_FOR = {
    "/": "per, tiap, setiap",
    "/ h": "hourly, perjam, sejam",
    "/ day": "daily, harian, perhari, sehari",
    "/ month": "monthly, bulanan, perbulan, sebulan",
    "/ year": "yearly, annual, tahunan, pertahun, setahun",
    "mt / day": "tpd, mtpd",
    "/ mt": "pmt",
    "thousand usd": "kusd, k$",
    "km / h": "kmh, kph",
    "": "dalam, dlm, in, of, satuan, unit:, x, \u00d7",
}


_MEASURES = {
    spelling + plural: measure
    for measure, spellings in _SPELLINGS
    for spelling in spellings.split(", ")
    for plural in (("", "s") if len(spelling) > 1 else ("",))
}
_SCALE_OF = {
    word + plural: scale
    for scale, words in _SCALES.items()
    for word in words.split(", ")
    for plural in ("", "s")
}
_LONG_FORMS = {
    word: long.split() for long, words in _SHORT_FOR.items() for word in words.split(", ")
}
_LONGEST_FIRST = sorted((*_MEASURES, *_SCALE_OF, *_LONG_FORMS), key=len, reverse=True)
_SIGNS = "|".join(re.escape(word) for word in _LONGEST_FIRST if not word[-1].isalnum())
_NAMES = "|".join(re.escape(word) for word in _LONGEST_FIRST if word[-1].isalnum())
_WORD = re.compile(rf"{_SIGNS}|(?:{_NAMES})(?![^\W_])|[^\W_]+|[^\s.,:*]")
_FIRST_WORDS = {"/", *(words.split()[0] for words in (*_MEASURES, *_SCALE_OF, *_LONG_FORMS))}
_BRACKETS = re.compile(r"[()\[\]]")


@dataclass(frozen=True)
class WrittenUnit:
    """As much of a unit as was written: 'Rp', 'juta' and 'per hari' are each a part of one."""

    top: Measure | None = None
    per: tuple[Measure, ...] = ()
    scale: float = 1

    def __bool__(self) -> bool:
        return bool(self.top or self.per or self.scale != 1)

    @property
    def name(self) -> str:
        scale = _SCALES[self.scale].split(",")[0] if self.scale != 1 else ""
        top = self.top.name if self.top else ""
        if top in ("day", "week") and not self.per:
            top += "s"
        parts = (top, scale) if top in ("Rp", "USD") else (scale, top)
        return "/".join([" ".join(filter(None, parts)), *(measure.name for measure in self.per)])

    def joined(self, other: "WrittenUnit") -> "WrittenUnit | None":
        """What the two say together; None if they contradict each other."""
        if (
            (self.top and other.top and self.top != other.top)
            or (self.per and other.per and set(self.per) != set(other.per))
            or (1 != self.scale != other.scale != 1)
        ):
            return None
        scale = max(self.scale, other.scale)
        return WrittenUnit(self.top or other.top, self.per or other.per, scale)


def plain(text: str) -> str:
    """The form in which two spellings of a heading or a unit are equal."""
    return fold(unicodedata.normalize("NFKC", text).replace("_", " ")).strip(" *:")


def as_spelled(words: str, text: str) -> str:
    """Words of the plain form of a text, with the capitals that they have there."""
    match = re.search(re.escape(words), text, re.IGNORECASE)
    return match[0] if match else words


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> WrittenUnit | None:
    """None unless the text is a unit and nothing else. No text is the empty unit."""
    if len(text) > MAX_LENGTH:
        return None
    whole: WrittenUnit | None = WrittenUnit()
    for phrase in _BRACKETS.split(plain(text)):
        part = _phrase(phrase)
        if part is None or whole is None:
            return None
        whole = whole.joined(part)
    return whole


def unit_in(cell: object) -> WrittenUnit | None:
    """The unit that a cell holds, if it holds nothing else. A bare 1000 is a number."""
    if not isinstance(cell, str) or not re.search(r"[^\d\s.,()]", cell):
        return None
    return parse_unit(cell) or None


def named_unit(heading: str) -> WrittenUnit | None:
    """The unit in a heading's brackets, or the one that is the whole heading."""
    return unit_in("".join(heading.partition("(")[1:])) or unit_in(heading)


def starts_a_unit(word: str) -> bool:
    return word.rstrip(".,") in _FIRST_WORDS


def _phrase(text: str) -> WrittenUnit | None:
    top, per, scale, dividing = None, [], 1.0, False
    for word in _words(text):
        measure = _MEASURES.get(word)
        if word == "/" and not dividing:
            dividing = True
        elif measure and dividing:
            per.append(measure)
            dividing = False
        elif measure and not (top or per):
            top = measure
        elif word in _SCALE_OF and scale == 1 and not (dividing or per):
            scale = _SCALE_OF[word]
        else:
            return None
    return None if dividing else WrittenUnit(top, tuple(per), scale)


def _words(text: str) -> list[str]:
    return [part for word in _WORD.findall(text) for part in _LONG_FORMS.get(word, [word])]
