"""What a figure measures, and the one place where it is put into the planner's units.

Everything is worked out in USD and MT. Only what people read follows Currency and Fuel unit.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

from xlsolver.case.settings import Settings


@dataclass(frozen=True)
class Quantity:
    """A kind of figure. In `unit`, {money}, {fuel} and {price} stand for the planner's units."""

    unit: str
    decimals: int
    percent: bool = False


MONEY = Quantity("{money}", 0)
RATE = Quantity("{money}/h", 2)
PRICE = Quantity("{price}", 0)
HOLDING_RATE = Quantity("{price}/h", 4)
FUEL = Quantity("{fuel}", 1)
CO2 = Quantity("t", 0)
HOURS = Quantity("h", 1)
DAYS = Quantity("days", 1)
DISTANCE = Quantity("NM", 0)
SPEED = Quantity("kn", 2)
CARGO = Quantity("TEU", 0)
COUNT = Quantity("", 0)
SHARE = Quantity("", 1, percent=True)


@dataclass(frozen=True)
class Scale:
    """A word that stands for the last digits of a large sum of rupiah."""

    size: int
    word: str
    short: str  # never "M", which Indonesians read as miliar: a billion
    indonesian: str
    decimals: int


SCALES = (Scale(10**9, "billion", "bn", "miliar", 2), Scale(10**6, "million", "mn", "juta", 1))


@dataclass(frozen=True)
class Display:
    """The units that people read. `Display()` is USD and MT, as JSON and DataFrames have them."""

    currency: str = "USD"
    per_usd: float = 1.0
    fuel_unit: str = "MT"
    per_mt: float = 1.0

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Without an exchange rate, which the reader reports, money stays in dollars."""
        rate = settings.idr_per_usd if settings.currency == "IDR" else None
        per_mt = 1 / settings.density_mt_kl if settings.fuel_unit == "kL" else 1.0
        return cls("Rp" if rate else "USD", rate or 1.0, settings.fuel_unit, per_mt)

    def money(self, usd: float, *, signed: bool = False) -> str:
        """USD 1,066,152, or Rp 17.59 billion."""
        return self.text(MONEY, usd, signed=signed)

    def fuel(self, mt: float, *, up: bool = False) -> str:
        """99.5 MT, or 117.1 kL. Advice rounds `up`, so that following it is enough."""
        return self.text(FUEL, mt, up=up)

    def price(self, usd_mt: float) -> str:
        """USD 1,328/MT, or Rp 18,625/L."""
        return self.text(PRICE, usd_mt)

    def rate(self, usd_h: float) -> str:
        """USD 2,000/h, or Rp 33.0 million/h."""
        return self.text(RATE, usd_h).replace(".00/", "/")

    def text(
        self, quantity: Quantity, figure: float, *, signed: bool = False, up: bool = False
    ) -> str:
        """Any figure with its unit, for a sentence."""
        number, unit = self.number(quantity, figure, signed=signed, up=up), self.unit(quantity)
        if unit.startswith(self.currency):
            return f"{self.currency} {number}{unit.removeprefix(self.currency)}"
        return f"{number} {unit}".rstrip()

    def number(
        self, quantity: Quantity, figure: float, *, signed: bool = False, up: bool = False
    ) -> str:
        """The figure without its unit, for text under a heading that gives it."""
        value, decimals, word = self.value(quantity, figure), self.decimals(quantity), ""
        if scale := self.scale(quantity, value):
            value, decimals, word = value / scale.size, scale.decimals, f" {scale.word}"
        if up:
            value = math.ceil(round(value * 10**decimals, 6)) / 10**decimals
        sign, kind = "+" if signed else "", "%" if quantity.percent else "f"
        return f"{value:{sign}z,.{decimals}{kind}}{word}"

    def value(self, quantity: Quantity, figure: float) -> float:
        """A figure in USD and MT as a number in these units, never scaled: for cells and charts."""
        if "{price}" in quantity.unit:
            return figure * self.per_usd / self.per_mt / (1000 if self._by_the_litre else 1)
        if "{money}" in quantity.unit:
            return figure * self.per_usd
        return figure * self.per_mt if "{fuel}" in quantity.unit else figure

    def restated(self, quantity: Quantity, figure: float, settings: Settings) -> float:
        """A figure of another plan, adjusted to read here at that plan's own rate and density.

        A weaker rupiah may leave the dollar cost as it is, and still raise the budget.
        """
        theirs = replace(
            self,
            per_usd=(settings.idr_per_usd or self.per_usd) if self.currency == "Rp" else 1.0,
            per_mt=1 / settings.density_mt_kl if self.fuel_unit == "kL" else 1.0,
        )
        return figure * (theirs.value(quantity, 1) / self.value(quantity, 1))

    def unit(self, quantity: Quantity, per: str = "") -> str:
        """Such as MT, or Rp/year."""
        price = f"{self.currency}/{'L' if self._by_the_litre else self.fuel_unit}"
        unit = quantity.unit.format(money=self.currency, fuel=self.fuel_unit, price=price)
        return f"{unit}/{per}" if unit and per else unit or (per and f"per {per}")

    def decimals(self, quantity: Quantity) -> int:
        """Rupiah are too small to need cents."""
        return max(0, quantity.decimals - 2) if self._in_rupiah(quantity) else quantity.decimals

    def scale(self, quantity: Quantity, value: float) -> Scale | None:
        """How to shorten a value that is already in these units. Dollars are written in full."""
        fitting = (scale for scale in SCALES if abs(value) >= scale.size)
        return next(fitting, None) if self._in_rupiah(quantity) else None

    def number_format(self, quantity: Quantity, largest: float = 0, *, signed: bool = False) -> str:
        """Excel's format for values up to `largest`. It shortens what is seen, not the value."""
        decimals, ending = self.decimals(quantity), "%" if quantity.percent else ""
        # A tenth, so that the small figures in a column keep some digits beside the largest.
        if quantity.unit == MONEY.unit and (scale := self.scale(quantity, largest / 10)):
            thousands = round(math.log10(scale.size)) // 3
            decimals, ending = scale.decimals, f'{"," * thousands}" {scale.short}"'
        digits = ("0" if quantity.percent else "#,##0") + (f".{'0' * decimals}" if decimals else "")
        pattern = digits + ending
        if ending.endswith('"'):  # nothing is 0, not 0.00 bn
            return f"{'+' if signed else ''}{pattern};-{pattern};0"
        return f"+{pattern};-{pattern};{pattern}" if signed else pattern

    @property
    def _by_the_litre(self) -> bool:
        """Indonesian fuel prices are quoted so."""
        return (self.currency, self.fuel_unit) == ("Rp", "kL")

    def _in_rupiah(self, quantity: Quantity) -> bool:
        return self.unit(quantity).startswith("Rp")
