"""A route's decisions in a few words."""

from xlsolver.plan.plan import RoutePlan
from xlsolver.words import figure


def ships_text(route: RoutePlan) -> str:
    """'Ship 1', or '2 x Ship 1'."""
    count = route.decisions.ships
    return (f"{count} x " if count > 1 else "") + route.voyage.ship.name


def speeds_text(route: RoutePlan) -> str:
    """In knots: '7.3', or '6.4 to 7.35'."""
    knots = [sailed.speed.knots for sailed in route.legs]
    return " to ".join(map(figure, sorted({min(knots), max(knots)})))
