"""Recognise a column's header or a setting's name, however it is spelled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

from xlsolver.case.columns import Field, Frozen, fields_of
from xlsolver.case.source import Place
from xlsolver.case.units import Unit
from xlsolver.problems import Problem
from xlsolver.reading.conversions import conversion, could_describe, example_units, our_unit
from xlsolver.reading.grid import Cell
from xlsolver.reading.unit_names import WrittenUnit, as_spelled, parse_unit, plain
from xlsolver.words import listed, nearest

MAX_LENGTH = 100
NEARLY = 0.8
_PERIOD_FIRST = re.compile(r"^(hourly|daily|monthly|annual|yearly) (.*)")
_NO_UNIT = WrittenUnit()
_NOWHERE = Place("")


@dataclass(frozen=True)
class Label:
    """A field, and all that the sheet says about the unit of its values."""

    field: Field
    written: WrittenUnit | None = _NO_UNIT  # None: words that we do not know
    words: str = ""  # the unit as it was spelled
    by_alias: bool = False
    place: Place = _NOWHERE  # of the unit; of the heading if there is none
    is_refused: bool = False  # two cells disagreed on the unit, and that has been said

    @cached_property
    def unit(self) -> Unit | None:
        return None if self.written is None else conversion(self.field.column, self.written)

    @cached_property
    def header(self) -> str:
        """For messages: our title with the planner's unit."""
        column = self.field.column
        return replace(column, unit=self.unit.name).header if self.unit else column.header

    @property
    def converts(self) -> bool:
        return bool(self.unit and self.unit.converted)

    @property
    def stops_short(self) -> bool:
        """Whether the unit lacks its 'per', as Rp does for a price. A cell may yet give it."""
        column, written = self.field.column, self.written
        if self.unit or not written or written.per or not our_unit(column).per:
            return False
        return could_describe(column, written) and not (written.top and written.top.is_foreign)

    def with_unit(self, more: WrittenUnit, words: str, place: Place) -> "Label | None":
        """With what another cell says of its unit; None if the two disagree."""
        if self.written is None:
            return self
        if (joined := self.written.joined(more)) is None:
            return None
        if joined == self.written:
            return self
        return replace(self, written=joined, words=f"{self.words} {words}".strip(), place=place)

    def with_cell_unit(self, more: WrittenUnit, words: str, place: Place) -> "Label | None":
        """Likewise for a value's own cell, where $ is short for our USD/MT."""
        ours = our_unit(self.field.column)
        is_short_for_ours = self.written == _NO_UNIT and ours.joined(more) == ours
        return self.with_unit(ours if is_short_for_ours else more, words, place)

    def in_unknown_unit(self, words: str, place: Place) -> "Label":
        return replace(self, written=None, words=words, place=place)

    def refused(self) -> "Label":
        return replace(self, written=None, is_refused=True)

    def unit_problem(self) -> Problem:
        column = self.field.column
        what = f"The unit '{self.words}' is not one we know for {column.title}."
        if self.stops_short:
            what = f"The unit '{self.words}' is not complete: {column.title} needs a 'per'."
        examples = listed(example_units(column), "or")
        return self.place.problem(what, f"Give it in {examples}, and change the heading to match.")


def recognise(cell: Cell | None, model: type[Frozen]) -> Label | None:
    if not isinstance(cell, str) or len(cell) > MAX_LENGTH:
        return None
    return _recognise(cell, model)


def resembles(text: str, fields: Iterable[Field], cutoff: float = NEARLY) -> Field | None:
    """The field that an unrecognised label may have been meant for."""
    titles = {title: field for field in reversed(list(fields)) for title in titles_of(field)}
    title = _without_brackets(text[:MAX_LENGTH])
    match = nearest(title, titles, cutoff) or next(
        (known for known in titles if title.startswith(f"{known} ") or known.endswith(f" {title}")),
        None,
    )
    return titles[match] if match else None


def titles_of(field: Field) -> list[str]:
    return [_without_brackets(title) for title in (field.column.title, *field.column.aliases)]


@lru_cache(maxsize=4096)
def _recognise(heading: str, model: type[Frozen]) -> Label | None:
    text = _PERIOD_FIRST.sub(r"\2 \1", plain(heading))
    for title, fields in _fields_by_title(model).items():
        if text.startswith(title) and text[len(title) :][:1] in ("", *" ,:/(["):
            rest = text[len(title) :].strip(" ,:-")
            labels = [label for field in fields if (label := _label(field, title, rest))]
            if labels:
                # Muatan is TEU, but Muatan (TEU/tahun) is TEU per year.
                label = next((label for label in labels if label.unit), labels[0])
                return replace(label, words=as_spelled(label.words, heading))
    return None


def _label(field: Field, title: str, rest: str) -> Label | None:
    label = Label(field, by_alias=title != plain(field.column.title))
    bracketed = re.fullmatch(r"[(\[](.*)[)\]]", rest)
    if not rest or not field.column.takes_numbers:
        return label if bracketed or not rest else None
    label = replace(label, written=parse_unit(rest), words=bracketed[1] if bracketed else rest)
    # Without brackets, what follows the title counts only if it looks like a unit.
    has_a_slash = field.column.unit and "/" in rest and (label.written or " " not in rest)
    return label if bracketed or has_a_slash or label.unit or label.stops_short else None


def _without_brackets(text: str) -> str:
    return re.split(r"[(\[]", plain(text))[0].strip()


@cache
def _fields_by_title(model: type[Frozen]) -> dict[str, list[Field]]:
    """The longest title first."""
    fields: dict[str, list[Field]] = {}
    for field in fields_of(model).values():
        for title in titles_of(field):
            fields.setdefault(title, []).append(field)
    return dict(sorted(fields.items(), key=lambda item: -len(item[0])))
