"""The figures of a sailed leg, and of a stretch of legs between two chances to buy fuel."""

from typing import NamedTuple

from xlsolver.case.network import ROUNDING, Leg, Offer, Speed


class SailedLeg(NamedTuple):
    """One call and the passage after it. Times run from this round trip's arrival at call 1."""

    leg: Leg
    offer: Offer | None
    speed: Speed
    departure_h: float
    sailing_h: float
    start_mt: float  # aboard on reaching the origin
    bought_mt: float
    port_fuel_mt: float
    burn_mt: float
    rest_mt: float  # used from the destination on to the next selling call
    reserve_mt: float  # due aboard at the destination
    quota_mt: float = 0.0  # the part of the purchase that counts against the port's quota
    quota_saving_usd: float = 0.0

    @property
    def arrival_h(self) -> float:
        return self.departure_h + self.sailing_h

    @property
    def late_h(self) -> float:
        late_h = self.sailing_h - self.leg.limit_h
        return late_h if late_h > ROUNDING else 0.0

    @property
    def used_mt(self) -> float:
        return self.port_fuel_mt + self.burn_mt

    @property
    def departure_mt(self) -> float:
        return self.start_mt + self.bought_mt - self.port_fuel_mt

    @property
    def arrival_mt(self) -> float:
        return self.departure_mt - self.burn_mt

    @property
    def purchase_usd(self) -> float:
        """With the fee, and with quota tons at their price."""
        if not (self.offer and self.bought_mt):
            return 0.0
        return self.offer.price_usd_mt * self.bought_mt + self.offer.fee_usd - self.quota_saving_usd


class Stretch(NamedTuple):
    """From one chance to buy fuel to the next."""

    first_leg: int  # counted through the whole bunkering cycle
    origin: str
    destination: str
    used_mt: float
    arrival_mt: float

    @property
    def margin(self) -> float:
        """How far burn may run over plan before the tank is dry."""
        return max(0.0, self.arrival_mt) / self.used_mt
