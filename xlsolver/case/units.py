"""A unit that a planner typed a figure in, and the way from it to the column's own."""

from dataclasses import dataclass
from typing import NamedTuple


class Rates(NamedTuple):
    """The two settings that conversions depend on."""

    idr_per_usd: float  # NaN where there is none, which makes a figure in rupiah NaN too
    density_mt_kl: float


@dataclass(frozen=True)
class Unit:
    """One of it is `size` of the column's unit, before the exchange rate and the density."""

    name: str
    size: float = 1
    rupiah: bool = False
    density_power: int = 0  # 1 from litres to tons; -1 from a price a litre to a price a ton

    @property
    def converted(self) -> bool:
        return self.size != 1 or self.follows_rates

    @property
    def follows_rates(self) -> bool:
        return self.rupiah or self.density_power != 0

    def factor(self, rates: Rates) -> float:
        dollars = 1 / rates.idr_per_usd if self.rupiah else 1
        return self.size * dollars * rates.density_mt_kl**self.density_power

    def to_ours(self, typed: float, rates: Rates) -> float:
        """Rounded, so that 1,741.68 a day is exactly 72.57 an hour."""
        return float(f"{typed * self.factor(rates):.15g}") if self.converted else typed

    def to_typed(self, ours: float, rates: Rates) -> float:
        """Rounded a little further, which gives back the digits that were typed."""
        return float(f"{ours / self.factor(rates):.13g}") if self.converted else ours
