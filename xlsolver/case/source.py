"""Where a record's values were typed, and in which units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from pydantic import PrivateAttr

from xlsolver.case.columns import Frozen
from xlsolver.case.units import Unit
from xlsolver.problems import Level, Problem


@dataclass(frozen=True)
class Place:
    """A cell, or a whole sheet."""

    sheet: str
    cell: str = ""

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet

    def problem(self, what: str, fix: str, level: Level = "error") -> Problem:
        return Problem(what, fix, self.sheet, self.cell, level)


@dataclass(frozen=True, slots=True)
class Source:
    """All sources are equal, so that the same figures make the same case wherever they stood."""

    sheet: str = field(default="", compare=False)
    row: int = field(default=0, compare=False)  # as Excel counts
    letters: Mapping[str, str] = field(default_factory=dict, compare=False)  # of each column
    elsewhere: Mapping[str, Place] = field(default_factory=dict, compare=False)  # off this row
    units: Mapping[str, Unit] = field(default_factory=dict, compare=False)  # where not ours

    def place(self, name: str) -> Place | None:
        """A field's cell; the first cell of the row if the field has no column."""
        if name in self.elsewhere:
            return self.elsewhere[name]
        letters = self.letters.get(name) or next(iter(self.letters.values()), None)
        return Place(self.sheet, f"{letters}{self.row}") if letters else None


_NOWHERE = Source()


class Record(Frozen):
    """Values that remember their cells, also through `model_copy`."""

    _source: Source = PrivateAttr(default_factory=lambda: _NOWHERE)

    @property
    def source(self) -> Source:
        private: dict[str, Source] = self.__pydantic_private__ or {}
        return private["_source"]  # pydantic's own look-up takes ten times as long

    def read_from(self, source: Source) -> Self:
        """For the reader, on a record that it has just made."""
        self._source = source
        return self
