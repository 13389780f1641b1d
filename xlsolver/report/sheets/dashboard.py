"""The front sheet: on one screen the figures and the plan, then the map, charts and findings.

It shows the hidden sheets through formulas, so a planner may rearrange or protect it. A run only
resets its drop-down and folds the map away. In an export it is the two-page summary.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from xlsolver.report.render.page import (
    DASHBOARD,
    GREY,
    INPUT_FILL,
    INPUT_INK,
    LINK,
    NAVY,
    PALE,
    RED,
    RULE,
    WHITE,
    Area,
    Formula,
    PlacedChart,
    Style,
    Value,
    reference,
)
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets import fuel_chart, state
from xlsolver.report.sheets.charts import COST_CHART
from xlsolver.report.sheets.dashboard_data import CARDS, KEYS, MAP_ROWS, PLAN_ROWS
from xlsolver.report.sheets.links import Link
from xlsolver.report.sheets.map import CREDIT, MAP

BUTTONS = ("Optimize", "Analyze", "Export")
HOW_TO = (
    "Edit a yellow sheet, then click Optimize. Analyze adds the saving, the risk and what-ifs. "
    "Export saves a copy to send."
)
MAP_NOTE = f"Sea paths are estimates for planning, never for navigation. {CREDIT}"
UNBLOCK = (
    "Buttons do nothing? Click Enable Content. If Excel says macros are blocked: close the file, "
    "right-click it, choose Properties, tick Unblock, and open it again. Reading needs no macros."
)
# 24 columns fit a screen 1366 pixels wide, even where they are drawn a tenth wider.
# What Excel's ribbon leaves of 768 is about 410.
MARGIN_PX, COLUMN_PX, COLUMNS, ROW_PX = 6, 47, 24, 18
CHART_PX, PANEL_PX = 320, 130
SIDE = 7  # columns beside the plan, for what changed
_HEADING = Style(bold=True, size=12, color=NAVY)
_SMALL = Style(size=9, color=GREY)
_HEADER = Style(align="left", bold=True, color=WHITE, fill=NAVY)
_UNDERLINE = {"bottom": 1, "bottom_color": RULE}
_MONEY = '[>=1000000000]#,##0.00,,," bn";#,##0'


class Dashboard:
    """Each part takes the next rows of the sheet."""

    def __init__(self, writer: Writer, facts: state.Facts, buttons: bool) -> None:
        self._writer, self._facts, self._buttons = writer, facts, buttons
        self._sheet = writer.sheet(DASHBOARD, NAVY)
        self._next_row = 0

    def write(
        self, inputs: Sequence[Link], results: Sequence[Link], fuel: fuel_chart.PickedRoute
    ) -> None:
        self._sheet.set_column_pixels(0, 0, MARGIN_PX)
        self._sheet.set_column_pixels(1, COLUMNS, COLUMN_PX)
        self._sheet.set_column_pixels(COLUMNS + 1, COLUMNS + 1, MARGIN_PX * 3)
        links, charts = partial(self._links, inputs, results), partial(self._charts, fuel)
        if self._buttons:
            self._printed(
                [self._head, links, self._cards, self._plan, self._map], [charts, self._findings]
            )
            self._put(self._rows(30), UNBLOCK, _SMALL)
        else:
            links()
            self._printed(
                [self._head, self._cards, self._plan, self._findings], [self._map, charts]
            )

    def _printed(self, *pages: Sequence[Callable[[], None]]) -> None:
        """Each page is a print area: Excel overrides page breaks when it fits to pages."""
        areas = []
        for parts in pages:
            top = self._next_row
            for write_part in parts:
                write_part()
            areas.append(reference(DASHBOARD, Area(top, 0, self._next_row - top, COLUMNS + 2)))
        self._writer.book.define_name(f"{DASHBOARD}!_xlnm.Print_Area", f"={','.join(areas)}")
        self._sheet.fit_to_pages(1, 1)
        self._sheet.center_horizontally()

    def _head(self) -> None:
        title, _ = _split(self._rows(35), 15 if self._buttons else COLUMNS)
        self._put(title, self._fact("title"), Style(bold=True, size=18, color=NAVY), shrink=True)
        status, stamp = _split(self._rows(ROW_PX), 15)
        self._put(status, self._fact("status"), Style(bold=True), shrink=True)
        self._put(
            stamp, self._fact("stamp"), Style(align="left", color=GREY), shrink=True, indent=1
        )
        self._name("xlsolver_status", status)

        banner, hint = self._rows(ROW_PX), HOW_TO if self._buttons else ""
        out_of_date = f'{state.WARNING_NAME}<>""'
        line = Formula(f'=IF({out_of_date},{state.WARNING_NAME},"{hint}")', hint)
        self._put(banner, line, _SMALL)
        self._writer.highlight(
            self._sheet, banner, out_of_date, bg_color=RED, font_color=WHITE, bold=True
        )
        self._name("xlsolver_warning", banner)
        for i, caption in enumerate(BUTTONS if self._buttons else ()):
            place = {"x_offset": 4 + i * 140, "y_offset": 3, "width": 134, "height": 31}
            self._sheet.insert_button(0, stamp.left, {"macro": caption, "caption": caption} | place)

    def _links(self, inputs: Sequence[Link], results: Sequence[Link]) -> None:
        """Two rows, inputs first, each link on the colour of its kind."""
        first, second = (_split(self._rows(ROW_PX), *[2] * (COLUMNS // 2 - 1)) for _ in range(2))
        # Results that the second row has no room for go after the inputs.
        slots = [*first[: len(inputs)], *second, *first[len(inputs) :]]
        for i, (slot, link) in enumerate(zip(slots, [*inputs, *results], strict=False)):
            style = Style(align="center", color=LINK, fill=INPUT_FILL if i < len(inputs) else None)
            if link.comes_and_goes:
                self._put(slot, link.formula, style, underline=1)
            else:
                self._put(slot, None, style, underline=1)
                look = self._writer.format(style, underline=1)
                self._writer.link(self._sheet, slot, link.sheet, link.sheet, look)
        self._rows(3)

    def _cards(self) -> None:
        card = Style(align="center", color=GREY, fill=PALE)
        parts = {
            "label": (self._rows(19), card),
            "figure": (self._rows(28), replace(card, bold=True, size=17, color=NAVY)),
            "note": (self._rows(30), replace(card, size=8.5, wrap=True)),
        }
        gutter = {"left": 5, "right": 5, "left_color": WHITE, "right_color": WHITE}
        for part, (row, style) in parts.items():
            for i, area in enumerate(_split(row, *[COLUMNS // CARDS] * (CARDS - 1))):
                fit = {"valign": "top"} if style.wrap else {"shrink": True}
                self._put(area, self._fact(f"card {i} {part}"), style, **fit, **gutter)
                if part != "label":
                    self._flag(area, f"card {i} alert", font_color=RED)
        self._rows(3)

    def _plan(self) -> None:
        """An export has no last run to compare with, and no next one to leave rows for."""
        width = COLUMNS - SIDE if self._buttons else COLUMNS
        route, ship = (2, 4) if self._buttons else (3, 5)
        widths = (route, ship, 2, width - route - ship - 4, 2)
        top = self._next_row
        for r in range(PLAN_ROWS + 1):
            if not (self._buttons or self._facts.get(f"plan {r} 0")):
                break
            row = replace(self._rows(ROW_PX), width=width)
            style = Style(align="left") if r else _HEADER
            for c, area in enumerate(_split(row, *widths[:-1])):
                is_cost = c == len(widths) - 1
                look = replace(style, align="right", number_format=_MONEY) if is_cost else style
                self._put(area, self._fact(f"plan {r} {c}"), look, shrink=True)
            if r:
                self._flag(row, f"plan {r} total", bold=True, bg_color=PALE)
                self._writer.highlight(self._sheet, row, f'$B${row.top + 1}<>""', **_UNDERLINE)
        if self._buttons:
            side = Area(top, 1 + width, 1, SIDE)
            gutter = {"left": 5, "left_color": WHITE, "indent": 1}
            self._put(side, "Since the last run", _HEADER, **gutter)
            lead, body = replace(side, top=top + 1, height=2), replace(side, top=top + 3)
            self._panel("since", lead, replace(body, height=PLAN_ROWS - 2), indent=1)
        self._rows(3)

    def _map(self) -> None:
        assert MAP.frame
        width_px, height_px = MAP.frame
        folded = not self._facts.get("has map")
        if folded and not self._buttons:
            return
        self._put(heading := self._rows(24, folded), "Routes, and where fuel is bought", _HEADING)
        room = self._room(height_px, folded)
        placed = PlacedChart(MAP, room.top, room.left, width_px, height_px)
        self._writer.chart(self._sheet, placed, folds=True)
        self._put(self._rows(ROW_PX, folded), MAP_NOTE, _SMALL)
        rows = replace(heading, height=self._next_row - heading.top)
        self._writer.book.define_name(MAP_ROWS, f"={reference(DASHBOARD, rows)}")

    def _charts(self, fuel: fuel_chart.PickedRoute) -> None:
        half = COLUMNS // 2
        costs, heading, pick = _split(self._rows(26), half, half - 5)
        self._put(costs, "Cost by route", _HEADING, **_UNDERLINE)
        self._put(heading, "Fuel aboard: pick a route", _HEADING, **_UNDERLINE)
        yellow = Style("@", "center", bold=True, color=INPUT_INK, fill=INPUT_FILL)
        self._put(pick, fuel.name, yellow, border=1, border_color=RULE)
        self._name(fuel_chart.PICK, pick)
        routes = {"validate": "list", "source": "=xlsolver_routes"}
        self._sheet.data_validation(pick.top, pick.left, pick.top, pick.left, routes)

        row = self._room(CHART_PX)
        for chart, area in zip((COST_CHART, fuel_chart.FUEL_CHART), _split(row, half), strict=True):
            placed = PlacedChart(chart, area.top, area.left, half * COLUMN_PX - 6, CHART_PX)
            self._writer.chart(self._sheet, placed)
        _, caption = _split(self._rows(ROW_PX), half)
        self._put(caption, fuel.caption(), replace(_SMALL, align="center"), shrink=True)

    def _findings(self) -> None:
        half = COLUMNS // 2
        for panels in (
            {"saving": "What it saves", "risk": "What it risks"},
            {"changes": "What to change"},
        ):
            widths = [half] * (len(panels) - 1)
            rows = (_split(self._rows(px), *widths) for px in (28, 36, PANEL_PX))
            for (key, title), heading, lead, body in zip(panels.items(), *rows, strict=True):
                self._put(heading, title, _HEADING, **_UNDERLINE)
                self._panel(key, lead, body)

    def _panel(self, key: str, lead: Area, body: Area, **more: object) -> None:
        text = Style(align="left", wrap=True)
        self._put(lead, self._fact(f"{key} lead"), replace(text, bold=True), **more)
        self._put(body, self._fact(f"{key} body"), text, valign="top", **more)

    def _room(self, height_px: int, hidden: bool = False) -> Area:
        """Rows for a chart. Excel scrolls by whole rows, so they are many and low."""
        rows = [self._rows(ROW_PX, hidden) for _ in range(math.ceil((height_px + 3) / ROW_PX))]
        return replace(rows[0], height=len(rows))

    def _rows(self, height_px: int, hidden: bool = False) -> Area:
        """The next row, across the sheet."""
        top = self._next_row
        self._sheet.set_row_pixels(top, height_px, None, {"hidden": hidden})
        self._next_row += 1
        return Area(top, 1, 1, COLUMNS)

    def _fact(self, key: str) -> Formula:
        source, value = state.source(KEYS, key), self._facts.get(key)
        return Formula(f'=IF({source}="","",{source})', "" if value is None else value)

    def _flag(self, area: Area, key: str, **look: object) -> None:
        """Highlight while a fact is 1."""
        is_set = state.is_set(KEYS, key)
        self._writer.highlight(self._sheet, area, is_set, **look)

    def _name(self, name: str, area: Area) -> None:
        self._writer.book.define_name(name, f"={reference(DASHBOARD, Area(area.top, area.left))}")

    def _put(self, area: Area, value: Value, style: Style, **more: object) -> None:
        look = self._writer.format(style, **more)
        self._sheet.merge_range(*area.corners, "", look)
        put(self._sheet, area.top, area.left, value, look)


def _split(row: Area, *widths: int) -> list[Area]:
    """Parts of these widths, and then the rest."""
    lefts = accumulate(widths, initial=row.left)
    rest = row.width - sum(widths)
    return [replace(row, left=x, width=w) for x, w in zip(lefts, (*widths, rest), strict=True)]
