"""A term is one rule or one cost of the model, under a key that never changes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

import pulp

from xlsolver.case.network import Route
from xlsolver.optimize.model.variables import Sum

if TYPE_CHECKING:
    from xlsolver.optimize.model.network_model import NetworkModel
    from xlsolver.optimize.model.voyage_model import VoyageModel

Constraints = Iterator[pulp.LpConstraint]

TERMS: dict[str, type["Term"]] = {}
FLEET_TERMS: dict[str, type["FleetTerm"]] = {}


class _Unit:
    key: ClassVar[str]

    def constraints(self) -> Constraints:
        return iter(())

    def cost(self) -> Sum | float:
        return 0.0


class Term(_Unit):
    """A term of one voyage. Its cost is for one whole bunkering cycle.

    To add one to the model, subclass this with a key: `class Fee(Term, key="fee")`.
    """

    def __init_subclass__(cls, key: str) -> None:
        cls.key, TERMS[key] = key, cls

    def __init__(self, model: "VoyageModel") -> None:
        self.model = model

    @staticmethod
    def least_usd(route: Route) -> float:
        """The least that it adds to a round trip, beyond what the bounds already count.

        A term that can only raise the cost may leave this at 0. One that can lower the cost
        must give a negative figure, or the search would pass over plans that it makes cheap.
        """
        return 0.0


class FleetTerm(_Unit):
    """A term that ties routes together. Its cost is for the plan's period."""

    def __init_subclass__(cls, key: str) -> None:
        cls.key, FLEET_TERMS[key] = key, cls

    def __init__(self, model: "NetworkModel") -> None:
        self.model = model
