"""Recognise a column's header or a setting's name, however it is spelled."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from xlsolver.case.columns import Field, Frozen, fields_of
from xlsolver.reading.grid import Cell
from xlsolver.reading.units import Unit, known_units, unit_of
from xlsolver.words import fold, listed, nearest

MAX_LENGTH = 100
NEARLY = 0.8
_BRACKETED = re.compile(r"(.*?) ?[(\[](.*)[)\]]")


@dataclass(frozen=True)
class Label:
    field: Field
    unit: Unit | None  # None: a unit we do not know
    written_unit: str
    by_alias: bool

    @property
    def unit_refusal(self) -> tuple[str, str]:
        column = self.field.column
        return (
            f"The unit '{self.written_unit}' is not one we know for {column.title}.",
            f"Give it in {listed(known_units(column), 'or')}, and change the heading to match.",
        )


def recognise(cell: Cell | None, model: type[Frozen]) -> Label | None:
    if not isinstance(cell, str) or len(cell) > MAX_LENGTH:
        return None
    titles, text = _titles(model), _plain(cell)
    if text in titles:
        return _label(titles[text], text, "")
    if (parts := _BRACKETED.fullmatch(text)) and parts[1] in titles:
        return _label(titles[parts[1]], parts[1], parts[2])
    # Without brackets, what follows the title counts only if it looks like a unit.
    for title, field in titles.items():
        if text.startswith(title) and (rest := text[len(title) :])[0] in " ,":
            label = _label(field, title, rest.strip(" ,").removeprefix("in "))
            if field.column.unit and (
                label.unit or ("/" in rest and " " not in label.written_unit)
            ):
                return label
    return None


def resembles(text: str, fields: Iterable[Field], cutoff: float = NEARLY) -> Field | None:
    """The field that an unrecognised label may have been meant for."""
    titles = {_plain(t): f for f in fields for t in (f.column.title, *f.column.aliases)}
    title = re.split(r"[(\[]", _plain(text[:MAX_LENGTH]))[0].strip()
    match = nearest(title, titles, cutoff) or next(
        (known for known in titles if title.startswith(f"{known} ") or known.endswith(f" {title}")),
        None,
    )
    return titles[match] if match else None


def _label(field: Field, title: str, unit: str) -> Label:
    return Label(field, unit_of(field.column, unit), unit, title != _plain(field.column.title))


def _plain(text: str) -> str:
    return fold(unicodedata.normalize("NFKC", text).replace("_", " ")).strip(" *:")


@cache
def _titles(model: type[Frozen]) -> dict[str, Field]:
    return {
        _plain(title): field
        for field in fields_of(model).values()
        for title in (*field.column.aliases, field.column.title)
    }
