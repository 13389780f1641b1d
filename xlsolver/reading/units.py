"""The unit in a header. We convert rupiah and litres; any other unit but ours is refused."""

import re
from dataclasses import dataclass

from xlsolver.case import units
from xlsolver.case.columns import Column, Kind
from xlsolver.words import fold

_SPELLINGS = {
    "usd": ("$", "us$", "dollar", "dollars"),
    "idr": ("rp", "rp.", "rupiah"),
    "mt": ("t", "ton", "tons", "tonne", "tonnes", "metric ton"),
    "l": ("liter", "litre", "ltr"),
    "kl": ("kiloliter", "kilolitre", "m3"),
    "h": ("hr", "hrs", "hour", "hours", "jam"),
    "kn": ("kt", "kts", "knot", "knots"),
    "nm": ("nmi", "mil laut", "nautical miles"),
    "teu": ("teus",),
    "days": ("day", "d", "hari"),
    "m": ("meter", "metre", "meters", "metres"),
    "s": ("sec", "seconds", "detik"),
    "unit": ("units", "ships", "kapal"),
}
_STANDARD = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in others}
_FOREIGN = (
    *("km", "mil", "mile", "miles", "kg", "gal", "bbl", "ft", "feu", "eur", "sgd", "juta", "ribu"),
    *("menit", "min", "minggu", "week", "bulan", "month", "tahun", "year", "juta rp", "rp juta"),
)
_IMPLIED = {"DWT": "mt", "TEU": "teu", "Count": "unit", "Ships deployed": "unit"}
_KL_IN = {"l": 0.001, "kl": 1.0}


@dataclass(frozen=True)
class Unit:
    """A unit that can be turned into its column's own."""

    parts: tuple[str, ...]
    rupiah: bool = False
    per_kl: float | None = None  # for a price by volume: the kilolitres it buys

    @property
    def converted(self) -> bool:
        return self.rupiah or self.per_kl is not None

    def typed(self, name: str) -> units.Unit:
        return units.Unit(name, 1 / (self.per_kl or 1), self.rupiah, -bool(self.per_kl))

    def factor(self, idr_per_usd: float, density_mt_kl: float) -> float:
        tons = self.per_kl * density_mt_kl if self.per_kl else 1
        return 1 / (idr_per_usd if self.rupiah else 1) / tons

    def agrees_with(self, written: str) -> bool:
        """Whether a unit typed in a cell says nothing that this one does not."""
        parts = _parts(written)
        return parts == self.parts[: len(parts)]


def unit_of(column: Column, written: str) -> Unit | None:
    """None if the written unit is not one we know for this column. No unit means ours."""
    ours, theirs = _parts(column.unit or _IMPLIED.get(column.title, "")), _parts(written)
    if theirs in (ours, ()) or column.kind in (Kind.NAME, Kind.TEXT, Kind.YES_NO, Kind.CHOICE):
        return Unit(ours)
    if ours == ("idr", "usd") and theirs == ("idr",):
        return Unit(ours)
    if ours[:1] != ("usd",) or theirs[0] not in ("usd", "idr"):
        return None
    rupiah = theirs[0] == "idr"
    if theirs[1:] == ours[1:]:
        return Unit(theirs, rupiah)
    if column.unit == "USD/MT" and len(theirs) == 2 and theirs[1] in _KL_IN:
        return Unit(theirs, rupiah, _KL_IN[theirs[1]])
    return None


def looks_like_unit(cell: object) -> bool:
    """Whether a cell is nothing but a unit, be it one we can convert or not."""
    parts = _parts(cell.strip(" ()[]")) if isinstance(cell, str) else ()
    return bool(parts) and all(part in _SPELLINGS or part in _FOREIGN for part in parts)


def known_units(column: Column) -> list[str]:
    if column.unit == "USD/MT":
        return ["USD/MT", "USD/kL", "USD/L", "Rp/MT", "Rp/kL", "Rp/L"]
    if column.unit.startswith("USD"):
        return [column.unit, column.unit.replace("USD", "Rp")]
    return [column.unit or "plain numbers"]


def _parts(unit: str) -> tuple[str, ...]:
    parts = (part.strip() for part in re.split(r"/|\bper\b", fold(unit)))
    return tuple(_STANDARD.get(part, part) for part in parts if part)
