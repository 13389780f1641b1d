"""The two rows above an input table: Optimize, the total, the way back, and a hint."""

from xlsxwriter.worksheet import Worksheet

from xlsolver.reading.grid import BACK_LINK
from xlsolver.report.render.page import (
    DASHBOARD,
    GREY,
    LINK,
    NAVY,
    RED,
    Area,
    Formula,
    Plain,
    Style,
)
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets import state
from xlsolver.report.sheets.dashboard_data import KEYS, TOTAL_LINE

BAND_ROWS = 2
_TOTAL = Area(0, 1)
_OUT_OF_DATE = ';;;"Inputs changed: click Optimize. Before that: "@'


def write_band(
    writer: Writer, sheet: Worksheet, facts: state.Facts, hint: str
) -> list[list[Plain]]:
    """Returns its cells, as the copy of the inputs should hold them."""
    sheet.set_row(0, 28)
    place = {"x_offset": 4, "y_offset": 4, "width": 130, "height": 30}
    sheet.insert_button(0, 0, {"macro": "Optimize", "caption": "Optimize"} | place)
    failed, status, total = (state.source(KEYS, k) for k in ("failed", "status", TOTAL_LINE))
    shown = str(facts.get(TOTAL_LINE) or facts["status"])
    line = Formula(f'=IF(OR({failed}=1,{total}=""),{status},{total})', shown)
    put(sheet, 0, 1, line, writer.format(Style(bold=True, size=12, color=NAVY), indent=1))
    # A format says that it is out of date. A formula that did would be circular: the check of
    # the inputs reads this cell too.
    has_failed = state.is_set(KEYS, "failed")
    writer.highlight(sheet, _TOTAL, has_failed, font_color=RED)
    changed = f'AND(NOT({has_failed}),{state.WARNING_NAME}<>"")'
    writer.highlight(sheet, _TOTAL, changed, font_color=RED, num_format=_OUT_OF_DATE)
    link = writer.format(Style(color=LINK), indent=1, underline=1)
    writer.link(sheet, Area(1, 0), DASHBOARD, BACK_LINK, link)
    put(sheet, 1, 1, hint, writer.format(Style(size=9, color=GREY), indent=1))
    return [[None, shown], [BACK_LINK, hint]]
