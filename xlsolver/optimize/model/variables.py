"""What a voyage's terms are written in: PuLP variables to solve for, or a plan's own values.

The terms are the same code either way. With values, a constraint is simply true or false, and
substituting a plan takes a tenth of the time that building its PuLP problem would.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeAlias

import pulp

from xlsolver.plan.plan import RoutePlan

Sum: TypeAlias = pulp.LpAffineExpression
ValueIn = Callable[[RoutePlan], float]
_NUMBER = (float, int)
_SLACK = 1e-5  # tighter than the audit: a plan accepted here must be one that a solver accepts


class Variables(Protocol):
    def new(
        self, name: str, value_in: ValueIn, most: float | None = None, whole: bool = False
    ) -> Sum:
        """A variable of at least 0. `value_in` finds its value in a replayed plan.

        Name it by position: names such as Bau-Bau and Bau Bau would collide.
        """

    def total(self, parts: Iterable[Sum | float]) -> Sum: ...

    def weighted(self, pairs: Iterable[tuple[Sum, float]]) -> Sum:
        """The sum of distinct variables, each times its weight."""

    def require(self, key: str, constraints: Iterable[pulp.LpConstraint]) -> None: ...


class Unknowns:
    """Variables and constraints of a PuLP problem. Their names end in the tag."""

    def __init__(self, problem: pulp.LpProblem, tag: str = "") -> None:
        self._problem, self._tag = problem, tag

    def new(
        self, name: str, value_in: ValueIn, most: float | None = None, whole: bool = False
    ) -> Sum:
        category = pulp.LpInteger if whole else pulp.LpContinuous
        return self._problem.add_variable(name + self._tag, 0, most, category)

    def total(self, parts: Iterable[Sum | float]) -> Sum:
        return pulp.lpSum(parts)

    def weighted(self, pairs: Iterable[tuple[Sum, float]]) -> Sum:
        return Sum(pairs)

    def require(self, key: str, constraints: Iterable[pulp.LpConstraint]) -> None:
        for number, constraint in enumerate(constraints):
            self._problem.addConstraint(constraint, f"{key}_{number}{self._tag}")


class Substitution:
    """A plan's values in place of the variables. `broken` names what the plan does not keep."""

    def __init__(self, plan: RoutePlan) -> None:
        self._plan = plan
        self.broken: list[str] = []

    def new(
        self, name: str, value_in: ValueIn, most: float | None = None, whole: bool = False
    ) -> Sum:
        value, most = value_in(self._plan), math.inf if most is None else most
        if not -_SLACK <= value <= most + _SLACK or (whole and value % 1):
            self.broken.append(name)
        return _Value(value)

    def total(self, parts: Iterable[Sum | float]) -> Sum:
        return _Value(math.fsum([p if isinstance(p, _NUMBER) else p.value() for p in parts]))

    def weighted(self, pairs: Iterable[tuple[Sum, float]]) -> Sum:
        return _Value(sum([float(value) * weight for value, weight in pairs]))

    def require(self, key: str, constraints: Iterable[pulp.LpConstraint]) -> None:
        for kept in constraints:
            # A term that calls PuLP itself gives a constraint that has only constants.
            if not (kept.valid(_SLACK) if isinstance(kept, pulp.LpConstraint) else kept):
                self.broken.append(key)


class _Value(float):
    """A number that stays one under arithmetic, and allows for rounding when it is compared."""

    __slots__ = ()
    __hash__ = float.__hash__

    def __add__(self, other: Any) -> Any:
        return _Value(float(self) + float(other)) if isinstance(other, _NUMBER) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return _Value(float(self) - float(other)) if isinstance(other, _NUMBER) else NotImplemented

    def __rsub__(self, other: float) -> "_Value":
        return _Value(other - float(self))

    def __mul__(self, other: float) -> "_Value":
        return _Value(float(self) * other)

    def __le__(self, other: Any) -> Any:
        return (
            float(self) - float(other) <= _SLACK if isinstance(other, _NUMBER) else NotImplemented
        )

    def __ge__(self, other: Any) -> Any:
        return (
            float(self) - float(other) >= -_SLACK if isinstance(other, _NUMBER) else NotImplemented
        )

    def __eq__(self, other: Any) -> Any:
        is_number = isinstance(other, _NUMBER)
        return abs(float(self) - float(other)) <= _SLACK if is_number else NotImplemented

    __radd__, __rmul__ = __add__, __mul__
