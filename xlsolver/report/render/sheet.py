"""The declaration of a result sheet."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Generic, TypeVar

from xlsolver.report.render.content import Content
from xlsolver.report.render.page import PlacedChart

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Sheet(Generic[Subject]):
    """What stays the same from run to run. `describe` gives None when it has nothing to say."""

    name: str
    title: str
    describe: Callable[[Subject], Content | None]
    _: KW_ONLY
    charts: Sequence[PlacedChart] = ()  # from row HEAD_ROWS; the tables start below them
    stacked: bool = False  # several tables, so no one header to freeze
    portrait: bool = False
    # The first workbook format that has it. A click can add a sheet to an older one, but no chart.
    since_format: int = 2
    # The sheet that shows its tables and charts. Only format 1 may have it as a tab of its own.
    part_of: str = ""
