"""A unit named in a title, footnote or remark. That may be about any column, so it is never
just taken: a column that would be read in another unit is refused."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from xlsolver.case.case import SETTINGS
from xlsolver.case.source import Place
from xlsolver.problems import Problem
from xlsolver.reading import numerals
from xlsolver.reading.carried_over import OUR_SETTING_NOTES
from xlsolver.reading.conversions import conversion, could_describe, our_unit
from xlsolver.reading.grid import position
from xlsolver.reading.headers import missing_fields
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.labels import Label, titles_of
from xlsolver.reading.unit_names import WrittenUnit, as_spelled, plain, starts_a_unit, unit_in

MAX_WORDS_IN_A_UNIT = 6
MAX_TEXT_LENGTH = 500
_LEAD_INS = ("dalam", "dlm", "in", "satuan", "unit", "units", "(", "[", ":", "=")
_TOKEN = re.compile(r"[()\[\]:;=/]|[^\s()\[\]:;=/]+")
_A_DAY = re.compile(r"\ban? (?=day|hour|month|year|ton|lit)")
_ABOUT_THE_RATE = re.compile(r"kurs|nilai tukar|exchange rate")
_ABOUT_AMOUNTS = re.compile(
    r"biaya|sewa|harga|tarif|denda|konsumsi|pemakaian|bbm|kuota|muatan|angka|nilai|semua"
    r"|cost|rate|hire|charter|price|penalt|fuel|consumption|quota|cargo|figure|value|amount|all\b"
)
_EVERYDAY_WORDS = ("time", "calendar", "depth", "angle", "percent")  # hari, tahun, m


class NamedUnit(NamedTuple):
    unit: WrittenUnit
    words: str
    is_marked: bool  # as a unit, by 'dalam', a bracket or the like
    lead: str  # the sentence up to it, without that mark
    is_on_topic: bool  # 'Biaya harian' gives a unit; 'Laporan harian' does not


def units_in_titles(
    table: InputTable, data: list[SheetRow], labels: Iterable[Label]
) -> Iterator[Problem]:
    """One problem for each label that a text on its sheet gives another unit."""
    named = [
        (unit, row, place) for text, row, place in _texts(table, data) for unit in units_named(text)
    ]
    for label in labels:
        problems = (
            _other_field(table, label, unit, place) or _other_unit(label, unit, place)
            for unit, row, place in named
            if (unit.is_on_topic if row is None else position(label.place.cell)[0] == row)
        )
        totals = (_other_unit(label, *total) for total in _units_in_totals(table, data, label))
        if problem := next(filter(None, chain(problems, totals)), None):
            yield problem


def _units_in_totals(
    table: InputTable, data: list[SheetRow], label: Label
) -> Iterator[tuple[NamedUnit, Place]]:
    """Such as '20.000 km' under a column, in a row that is skipped."""
    if table.sheet is SETTINGS or len(table.filled_rows) == len(data):
        return
    numbers, column = {row.number for row in data}, position(label.place.cell)[1]
    for row in table.filled_rows:
        cell = row.across.get(column) if row.number not in numbers else None
        total = numerals.parse(cell) if isinstance(cell, str) else None
        if total and total.unit and (unit := unit_in(total.unit)):
            yield NamedUnit(unit, total.unit, True, "", True), table.grid.place(row.number, column)


@lru_cache(maxsize=1024)
def units_named(text: str) -> tuple[NamedUnit, ...]:
    """Neither Rp 6.800/liter nor KM Sabuk Nusantara names a unit."""
    sentence = _A_DAY.sub("per ", plain(text[:MAX_TEXT_LENGTH]))
    tokens = ["(", *_TOKEN.findall(sentence), ""]
    named, start = [], 1
    while start < len(tokens):
        end, unit = _longest_unit(tokens, start)
        if unit:
            words = " ".join(tokens[start:end]).replace("/ ", "/").replace(" /", "/").strip(".,")
            before, after = tokens[start - 1], tokens[end]
            is_marked = before in _LEAD_INS and (start > 1 or not after)
            is_amount = before[-1].isdigit() or (after[:1].isdigit() and not unit.per)
            is_ship = words == "km" and after.isalpha() and before not in ("dalam", "in")
            is_ship &= bool(re.search(r"\bKM\.? +[A-Z]", text))
            is_meant = is_marked or _is_telling(unit, words, sentence)
            if is_meant and not (is_amount or is_ship) and (unit := _without_count(unit)):
                lead = " ".join(token for token in tokens[:start] if token not in _LEAD_INS)
                on_topic = bool(is_marked or unit.top or _ABOUT_AMOUNTS.search(sentence))
                named.append(NamedUnit(unit, as_spelled(words, text), is_marked, lead, on_topic))
        start = end
    return tuple(named)


def _longest_unit(tokens: list[str], start: int) -> tuple[int, WrittenUnit | None]:
    """The unit that starts at a token, and where the next may start."""
    if tokens[start] not in _LEAD_INS and starts_a_unit(tokens[start]):
        for end in range(min(len(tokens) - 1, start + MAX_WORDS_IN_A_UNIT), start, -1):
            words = " ".join(tokens[start:end])
            if not re.search(r"[()\[\]]", words) and (unit := unit_in(words)):
                return end, unit
    return start + 1, None


def _is_telling(unit: WrittenUnit, words: str, sentence: str) -> bool:
    """Whether a unit is one even in the middle of a sentence."""
    if unit.per or not unit.top:
        return True
    is_the_rate = unit.top.dimension in ("usd", "idr") and _ABOUT_THE_RATE.search(sentence)
    return len(words) > 1 and not (_is_everyday(unit) or is_the_rate)


def _is_everyday(unit: WrittenUnit) -> bool:
    return unit.top is not None and unit.top.dimension in _EVERYDAY_WORDS


def _without_count(unit: WrittenUnit) -> WrittenUnit | None:
    """'Sewa kapal/hari' is by the day; 'voyage' alone is about no column's unit."""
    counted = unit.top.dimension if unit.top else ""
    if counted == "ship":
        return replace(unit, top=None)
    return None if counted == "call" or (counted == "voyage" and not unit.per) else unit


def _texts(table: InputTable, data: list[SheetRow]) -> Iterator[tuple[str, int | None, Place]]:
    """Each text, the one row that it is about if it is beside a setting, and its cell."""
    numbers, own, seen = {row.number for row in data}, table.other_columns, set()
    filled = {c for row in data for c in row.across}
    for row in (table.row(table.header), *table.filled_rows):
        for c, text in row.across.items():
            if not isinstance(text, str) or row.number in table.subheaders:
                continue
            about = None
            if row.number == table.header:
                is_remark = c in own and c not in filled
            elif row.number not in numbers:
                is_remark = not table.is_group_heading(row)
            elif table.sheet is SETTINGS:
                is_remark = c not in table.labels and own.get(c) not in OUR_SETTING_NOTES
                about = row.number
            elif c in own:
                is_remark = "dalam" in plain(text).split()
            else:
                is_free = c not in table.labels and c not in table.unit_columns
                is_remark = is_free or c == table.columns.get("note")
            if is_remark and (text, about) not in seen:
                seen.add((text, about))
                yield text, about, table.grid.place(row.number, c)


def _other_field(table: InputTable, label: Label, named: NamedUnit, place: Place) -> Problem | None:
    """Frekuensi is days between departures; but in 'kali per tahun' it is Voyages per year."""
    whole = label.written.joined(named.unit) if label.written is not None else None
    if not whole or conversion(label.field.column, whole):
        return None
    for rival in missing_fields(table):
        if set(titles_of(rival)) & set(titles_of(label.field)) and conversion(rival.column, whole):
            what = f"This column would be read as {label.header}, but {place} says '{named.words}'."
            fix = f"If it is {rival.column.header}, head it so. If not, take those words away."
            return label.place.problem(what, fix, "error" if label.by_alias else "warning")
    return None


def _other_unit(label: Label, named: NamedUnit, place: Place) -> Problem | None:
    column = label.field.column
    is_its_own = named.is_marked and named.lead.endswith(tuple(titles_of(label.field)))
    is_its_own &= named.unit.top is not None and not _is_everyday(named.unit)
    if not label.unit or not (is_its_own or could_describe(column, named.unit)):
        return None
    changed = label.with_cell_unit(named.unit, named.words, place)
    if changed is None or changed.unit == label.unit:
        return None
    is_stated = bool(label.written and label.written.top)
    ours = label.unit.name or our_unit(column).name or "plain numbers"
    what = f"{column.title} would be read in {ours}, but {place} says '{named.words}'."
    fix = "Put its whole unit after its name, in brackets."
    return label.place.problem(what, fix, "warning" if is_stated else "error")
