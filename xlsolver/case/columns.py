"""The one declaration of a column or setting.

The reader, pydantic's validation, the template's notes and drop-downs, and the input reference
in the docs are all made from it.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from xlsolver.words import figure, fold, percent

Thing = Literal["ship", "port", "route", "scenario", "setting"]
FAR = 5  # times outside the usual range


class Kind(Enum):
    NAME = auto()
    TEXT = auto()
    NUMBER = auto()
    WHOLE = auto()
    SHARE = auto()
    DATE = auto()
    YES_NO = auto()
    CHOICE = auto()
    NUMBER_OR_TEXT = auto()


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


@dataclass(frozen=True)
class Column:
    title: str
    help: str
    unit: str = ""
    kind: Kind = Kind.NUMBER
    limits: tuple[float, float] | None = None  # outside these a value is refused
    usual: tuple[float, float] | None = None  # outside these it draws a warning, unless 0
    choices: tuple[str, ...] = ()
    names: Thing | None = None
    aliases: tuple[str, ...] = ()
    advanced: bool = False  # beyond the paper's model, and shown as optional
    partly_needed: bool = False  # cells may be blank, but not the whole column
    implied_unit: str = ""  # where the title says it, and the header need not
    for_each: str = ""  # what a unit may add with no change in meaning: USD per call
    adds_up: bool = False  # over rows, so that a value merged down would count twice
    zero_means: str = ""  # if given, 0 is allowed, and draws this note
    since_format: int = 1  # of the workbook

    @property
    def header(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @cached_property
    def is_figure(self) -> bool:
        """Whether it holds numbers of one unit."""
        return self.kind in (Kind.NUMBER, Kind.WHOLE, Kind.SHARE)

    @property
    def takes_numbers(self) -> bool:
        return self.is_figure or self.kind is Kind.NUMBER_OR_TEXT

    @property
    def allowed(self) -> str:
        """The values it takes, in words."""
        if self.kind is Kind.YES_NO:
            return "yes or no"
        span = [" to ".join(self.show(limit) for limit in self.limits)] if self.limits else []
        return " or ".join([*span, *self.choices])

    def spelled(self, value: object) -> object:
        """A choice as we spell it, however it was typed. Any other value as it is."""
        choices = {fold(choice): choice for choice in self.choices}
        return choices.get(fold(value), value) if isinstance(value, str) else value

    def show(self, value: object) -> str:
        if value is None:
            return "blank"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return percent(value) if self.kind is Kind.SHARE else figure(value)
        return str(value)

    def likely_meant(self, value: float) -> str:
        """A guess at the slip behind an odd value: a percentage or a thousands separator."""
        if self.kind is Kind.SHARE:
            fits = 1 <= abs(value) <= 100
            return f"For {figure(value)}%, type {figure(value)}%, sign included. " if fits else ""
        low, high = self.usual or (0, 0)
        # A leg of 4 NM is short but real; one of 1.2 or 4.125 was more likely pasted so.
        is_far = value * FAR < low or value > high * FAR
        if is_far or round(value, 2) != value == round(value, 3) or self.is_part_of_a_box(value):
            for meant in (value * 1000, value / 1000):
                if meant > 0 and low <= meant <= high:
                    return f"Did you mean {figure(meant)}? "
        return ""

    def is_part_of_a_box(self, value: float) -> bool:
        """1,200 TEU pasted as 1.200 is in the usual range; only its fraction gives it away."""
        return (self.unit or self.implied_unit) == "TEU" and value < 25 and bool(value % 1)

    def out_of_range(self, value: float) -> str:
        return f"{self.header} is {figure(value)}; it must be {self.allowed}."

    def check(self, value: object) -> object:
        if self.limits and isinstance(value, int | float):
            low, high = self.limits
            if not (low <= value <= high or (value == 0 and self.zero_means)):
                raise ValueError(self.out_of_range(value))
        return value

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_after_validator_function(self.check, handler(source))


@dataclass(frozen=True)
class Field:
    """A column as one field of a model."""

    name: str
    column: Column
    required: bool  # the column must be there
    may_be_blank: bool
    default: object

    @property
    def is_needed(self) -> bool:
        return self.required or self.column.partly_needed


@cache
def fields_of(model: type[Frozen]) -> dict[str, Field]:
    return {
        name: Field(
            name,
            next(item for item in info.metadata if isinstance(item, Column)),
            required=info.is_required(),
            may_be_blank=not info.is_required() or type(None) in get_args(info.annotation),
            default=None if info.is_required() else info.default,
        )
        for name, info in model.model_fields.items()
    }
