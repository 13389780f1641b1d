"""Dates typed as text, in Indonesian or English: 7 Maret 2026, 17/03/2026, 2026-03-07."""

import re
from contextlib import suppress
from datetime import date

from xlsolver.words import fold

FIRST_YEAR, LAST_YEAR = 2000, 2099
_MONTH_NAMES = (
    "januari january",
    "februari february pebruari",
    "maret march mrt",
    "april",
    "mei may",
    "juni june",
    "juli july",
    "agustus august agt ags agst",
    "september",
    "oktober october",
    "november nopember",
    "desember december",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = re.compile(
    r"^(?:senin|selasa|rabu|kamis|jum'?at|sabtu|minggu|ahad|tgl|tanggal"
    r"|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)\b[.,]? ?"
)
_TIME = re.compile(
    r"(?:,? (?:pukul |jam )?|(?<=\d)t)\d{1,2}[:.]\d\d(?::\d\d(?:\.\d+)?)?"
    r" ?(?:wib|wita?|am|pm|z|[-+]\d\d:?\d\d)?$"
)


def readings(text: str) -> list[date]:
    """Every day that the text may mean: 03/04/2026 has two, the day-first one before the other."""
    plain = _TIME.sub("", _WEEKDAY.sub("", fold(text)))
    if compact := re.fullmatch(r"(20\d\d)(\d\d)(\d\d)", plain):
        plain = "-".join(compact.groups())
    parts = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", plain))
    if len(parts) != 3:
        return []
    a, b, c = parts
    orders = [(a, b, c)] if len(a) == 4 and a.isdigit() else [(c, b, a), (c, a, b)]
    days = []
    for year, month, day in orders:
        with suppress(ValueError, OverflowError):
            century = FIRST_YEAR if len(year) == 2 else 0
            days.append(date(century + int(year), _MONTHS.get(month) or int(month), int(day)))
    return [day for day in dict.fromkeys(days) if FIRST_YEAR <= day.year <= LAST_YEAR]
