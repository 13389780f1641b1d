"""How an input cell looks, and what Excel checks as it is typed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from xlsxwriter.worksheet import Worksheet

from xlsolver.case.case import HOMES
from xlsolver.case.columns import Column, Field, Kind
from xlsolver.report.render.page import INPUT_FILL, INPUT_INK, RULE, Area, Style

INPUT = Style(align="right", color=INPUT_INK, fill=INPUT_FILL)
BORDER = {"border": 1, "border_color": RULE, "indent": 1}
DATE_FORMAT = "d mmm yyyy"  # with the month in letters, so that a swapped day and month shows
EARLIEST = date(2000, 1, 1)


def input_style(column: Column, values: Sequence[object], alone: bool = False) -> Style:
    """With as many decimals as the values have, so that they line up; or free, for one `alone`."""
    if column.kind is Kind.NAME:
        # As text, so that Excel does not turn a name such as 1-2 into a date.
        return replace(INPUT, number_format="@", align="left")
    if column.kind in (Kind.TEXT, Kind.CHOICE):
        return replace(INPUT, align="left")
    if column.kind is Kind.DATE:
        return replace(INPUT, number_format=DATE_FORMAT)
    scale = 100 if column.kind is Kind.SHARE else 1
    numbers = [value * scale for value in values if isinstance(value, int | float)]
    places = max((len(f"{n:.6f}".rstrip("0").partition(".")[2]) for n in numbers), default=0)
    if column.kind is Kind.SHARE:
        return replace(INPUT, number_format=f"0.{'0' * max(places, 1)}%")
    if column.kind is Kind.NUMBER and places and not alone:
        return replace(INPUT, number_format=f"#,##0.{'0' * places}")
    # Only for large figures: it would round a 7.5 that is typed later.
    is_large = not places and min(filter(None, numbers), default=0) >= 10_000
    return replace(INPUT, number_format="#,##0") if is_large else INPUT


def help_text(field: Field) -> str:
    """What a header says when it is pointed at."""
    column = field.column
    need = "Optional. " if field.may_be_blank and not field.required else ""
    return f"{need}{column.help}" + (f"\nAllowed: {column.allowed}." if column.allowed else "")


def validate(sheet: Worksheet, area: Area, column: Column, offer_names: bool) -> None:
    """Excel warns and lets the planner go on: a new port, or a rupiah price, is no mistake."""
    rule: dict[str, object]
    allowed = column.allowed
    if column.kind is Kind.YES_NO:
        rule = {"validate": "list", "source": ["yes", "no"]}
    elif column.kind is Kind.CHOICE:
        rule = {"validate": "list", "source": list(column.choices)}
    elif column.kind is Kind.DATE:
        rule, allowed = {"validate": "date", "criteria": ">=", "value": EARLIEST}, "a date"
    elif column.choices:
        rule = {"validate": "list", "source": list(column.choices), "show_error": False}
    elif column.limits:
        kind = "integer" if column.kind is Kind.WHOLE else "decimal"
        low, high = column.limits
        rule = {"validate": kind, "criteria": "between", "minimum": low, "maximum": high}
    elif offer_names and column.names in HOMES:
        rule = {"validate": "list", "source": f"=xlsolver_{column.names}s"}
        # The list of routes is that of the last plan, so a new route is not on it yet.
        rule["show_error"] = column.names != "route"
        allowed = f"a {column.names} on its own sheet"
    else:
        return
    message = {"error_type": "warning", "error_message": f"{column.header} should be {allowed}."}
    sheet.data_validation(*area.corners, message | rule)
