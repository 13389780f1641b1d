"""Numbers stored as text, in English (1,328.50) or Indonesian (1.328,50) spelling."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from xlsolver.words import fold

DecimalMark = Literal[".", ","]

_PARTS = re.compile(
    r"'?(?P<sign>[-+]?) ?(?P<currency>usd|us\$|\$|idr|rp\.?)? ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)(?P<exponent>e[-+]?[0-9]{1,2})?(?:,-)?"
    r" ?(?P<percent>%?)(?P<unit>(?:[^\W\d_]|[$/])(?:\D|(?<=m)3)*)?"
)
_GROUPED_BY: dict[DecimalMark, str] = {".": ",", ",": "."}
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    mark: re.compile(
        rf"(?:[1-9][0-9]{{0,2}}(?P<group>[{group}' ])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*|[0-9]*)"
        rf"(?:[{mark}][0-9]+)?"
    )
    for mark, group in _GROUPED_BY.items()
}
_ANGLE = re.compile(
    r"(?P<sign>-?)(?P<degrees>[\d.]+) ?(?:[°\u00ba] ?(?:(?P<minutes>[\d.]+) ?['\u2019\u2032]? ?"
    r"(?:(?P<seconds>[\d.]+) ?(?:[\"\u201d\u2033]|'')?)?)?)? ?(?P<side>[nsew]|lu|ls|bt|bb)?"
)
MAX_LENGTH = 60


@dataclass(frozen=True)
class Numeral:
    readings: dict[DecimalMark, float]  # by which sign is taken for the decimal mark
    percent: bool
    unit: str  # as written around it: "usd", "rp /l", "nm" or nothing

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


@lru_cache(maxsize=4096)
def parse(text: str) -> Numeral | None:
    plain = fold(unicodedata.normalize("NFKC", text)).replace("\u2212", "-").replace("\u2019", "'")
    parts = _PARTS.fullmatch(plain) if len(plain) <= MAX_LENGTH else None
    if not parts:
        return None
    sign = "-" if "-" in (parts["sign"], parts["late_sign"]) else ""
    readings = {}
    for mark, spelling in _SPELLINGS.items():
        if spelling.fullmatch(parts["digits"]):
            bare = re.sub(f"[^0-9{mark}]", "", parts["digits"]).replace(",", ".")
            value = float(sign + bare + (parts["exponent"] or ""))
            readings[mark] = value / 100 if parts["percent"] else value
    unit = f"{parts['currency'] or ''} {parts['unit'] or ''}".strip()
    return Numeral(readings, bool(parts["percent"]), unit) if readings else None


def degrees(text: str) -> float | None:
    """A latitude or longitude with its sign or side: 7°12' LS is -7.2."""
    parts = _ANGLE.fullmatch(fold(text).replace(",", "."))
    if not parts or not (parts["side"] or re.search("[°\u00ba]", text)):
        return None
    try:
        whole, minutes, seconds = (float(parts[n] or 0) for n in ("degrees", "minutes", "seconds"))
    except ValueError:
        return None
    is_negative = parts["sign"] or parts["side"] in ("s", "w", "ls", "bb")
    angle = round(whole + minutes / 60 + seconds / 3600, 9)
    return None if max(minutes, seconds) >= 60 else -angle if is_negative else angle


def decimal_marks(texts: Iterable[str]) -> set[DecimalMark]:
    """The marks that these texts prove are in use: 7,35 proves the comma; 1.328 proves nothing."""
    numerals = filter(None, map(parse, texts))
    return {mark for numeral in numerals if len(numeral.readings) == 1 for mark in numeral.readings}
