"""A share of round trips measured by trials, with its sampling error and its words."""

import math
from dataclasses import dataclass

Z_95 = 1.96
MISSED_EVENTS = 3  # the rule of three: none in n trials means under 3 in n, at 95%


@dataclass(frozen=True)
class Chance:
    """`hits` among `trials`, each of which sails `round_trips`."""

    hits: int
    trials: int
    round_trips: int = 1

    def __str__(self) -> str:
        return self.words()

    @property
    def share(self) -> float:
        """The share of round trips."""
        return self._per_round_trip(self.hits / self.trials)

    @property
    def error(self) -> float:
        """How far the true share may be from `share`, at 95% confidence."""
        seen = self.hits / self.trials
        spread = Z_95 * math.sqrt(seen * (1 - seen) / self.trials)
        spread = max(spread, MISSED_EVENTS / self.trials)
        other = seen + spread if seen < 0.5 else seen - spread
        return abs(self._per_round_trip(other) - self.share)

    @property
    def shown_share(self) -> float:
        """`share`, or the most that trials with no hit could have missed. Never zero."""
        return self.share or self.error

    def words(self, *, brief: bool = False) -> str:
        """'1 round trip in 12', or '1 in 12' for a column whose heading says the rest."""
        text = share_words(self.shown_share, brief=brief)
        return text if self.hits else f"under {text}"

    def with_error(self) -> str:
        """'12.1% ± 0.2%', to the digits that the trials support."""
        if not self.hits:
            return "none in the trials"
        decimals = max(1, -math.floor(math.log10(100 * min(self.error, self.share))))
        return f"{self.share:.{decimals}%} ± {self.error:.{decimals}%}"

    def _per_round_trip(self, per_trial: float) -> float:
        if self.round_trips == 1:
            return per_trial
        return 1 - math.pow(1 - per_trial, 1 / self.round_trips)


def share_words(share: float, *, brief: bool = False) -> str:
    """A share of round trips above zero, as people say it."""
    if share >= 0.95:
        return "almost always" if brief else "almost every round trip"
    if share > 0.28 and (tenths := round(share * 10)) != 5:
        return f"{tenths} in 10" if brief else f"{tenths} round trips in 10"
    among = round(float(f"{1 / share:.2g}"))
    return f"1 in {among:,}" if brief else f"1 round trip in {among:,}"
