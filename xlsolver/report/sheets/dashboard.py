"""The front sheet. It shows hidden sheets through formulas; a run only resets its drop-down."""

from dataclasses import replace

from xlsxwriter.worksheet import Worksheet

from xlsolver.reading.grid import STATE_SHEET
from xlsolver.report.render.page import (
    GREY,
    INPUT_FILL,
    INPUT_INK,
    NAVY,
    ONE_DECIMAL,
    PALE,
    PERCENT,
    RED,
    RULE,
    WHITE,
    WHOLE,
    Area,
    Formula,
    Page,
    PlacedChart,
    Style,
    Value,
    reference,
)
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets import fuel_chart, state
from xlsolver.report.sheets.charts import COST_CHART
from xlsolver.report.sheets.headlines import THIN

NAME = "Dashboard"
BUTTONS = ("Optimize", "Analyze", "Export")
HOW_TO = (
    "1. Edit the yellow sheets: Ships, Speeds, Ports, Routes, Settings.",
    "2. Click Optimize for the plan, or Analyze to add savings and what-ifs.",
    "3. Save and send this workbook, or click Export for a copy without macros.",
)
UNBLOCK = (
    "Buttons do nothing? Click Enable Content. If Excel says macros are blocked: close the file, "
    "right-click it, choose Properties, tick Unblock, and open it again. Reading needs no macros."
)
COLUMN_PX, HALF, LEFT, RIGHT = 94, 6, 1, 7
WARNING_ROW, CARD_ROW, CHART_ROW, CAPTION_ROW, PANEL_ROW, FOOT_ROW = 4, 5, 9, 25, 27, 35
PICK_CELL = Area(CHART_ROW, 10, 1, 3)
_CARD_FORMATS = (WHOLE, ONE_DECIMAL, ONE_DECIMAL, WHOLE, ONE_DECIMAL, PERCENT)
_HEADING = Style(bold=True, size=12, color=NAVY)
_SMALL = Style(size=9, color=GREY)


class Dashboard:
    def __init__(self, writer: Writer, facts: state.Facts) -> None:
        self._writer, self._facts = writer, facts
        self.sheet: Worksheet = writer.sheet(NAME, NAVY)

    def write(self, fuel: Page, buttons: bool) -> None:
        sheet = self.sheet
        sheet.set_column_pixels(0, 0, 14)
        sheet.set_column_pixels(LEFT, 2 * HALF, COLUMN_PX)
        sheet.fit_to_pages(1, 1)
        sheet.print_area(0, 0, FOOT_ROW, 2 * HALF)
        sheet.center_horizontally()
        self._head(buttons)
        self._cards()
        self._charts(fuel)
        self._panels()

    def _head(self, buttons: bool) -> None:
        width = HALF + 1 if buttons else 2 * HALF
        self.sheet.set_row(0, 36)
        title = Style(bold=True, size=18, color=NAVY)
        self._put(Area(0, LEFT, 1, width), self._fact("title"), title, shrink=True)
        self._put(Area(1, LEFT, 1, width), self._fact("stamp"), Style(color=GREY))
        self._put(Area(2, LEFT, 2, width), self._fact("status"), Style(bold=True, wrap=True))
        self.sheet.set_row(WARNING_ROW, 22)
        banner = Area(WARNING_ROW, LEFT, 1, 2 * HALF)
        warning = state.warning()
        self._put(banner, warning, Style(bold=True, size=11, color=RED, align="center"))
        self._when(banner, f'$B${WARNING_ROW + 1}<>""', bg_color=RED, font_color=WHITE)
        if not buttons:
            return
        for i, caption in enumerate(BUTTONS):
            place = {"x_offset": 2 + i * 157, "y_offset": 7, "width": 149, "height": 34}
            self.sheet.insert_button(
                0, LEFT + width, {"macro": caption, "caption": caption} | place
            )
        for row, line in enumerate(HOW_TO, 1):
            self._put(Area(row, LEFT + width, 1, 2 * HALF - width), line, _SMALL)
        self._put(Area(FOOT_ROW, LEFT, 1, 2 * HALF), UNBLOCK, _SMALL)

    def _cards(self) -> None:
        card = Style(align="center", color=GREY, fill=PALE)
        gutter = {"left": 5, "right": 5, "left_color": WHITE, "right_color": WHITE}
        for offset, height in enumerate((21, 34, 21, 8)):
            self.sheet.set_row(CARD_ROW + offset, height)
        for i, number_format in enumerate(_CARD_FORMATS):
            figure = replace(card, number_format=number_format, bold=True, size=20, color=NAVY)
            parts = (("label", card), ("value", figure), ("note", replace(card, size=9)))
            for row, (part, style) in enumerate(parts, CARD_ROW):
                area = Area(row, LEFT + 2 * i, 1, 2)
                self._put(area, self._fact(f"card {i} {part}"), style, shrink=True, **gutter)
        thin = f'LEFT($L${CARD_ROW + 3},{len(THIN)})="{THIN}"'
        self._when(Area(CARD_ROW + 1, 2 * HALF - 1, 2, 2), thin, font_color=RED)

    def _charts(self, fuel: Page) -> None:
        def picked(area: Area) -> Formula:
            source = fuel.fixed[0].rows[area.top - fuel.fixed[0].top][0]
            assert isinstance(source, Formula)
            return Formula(f"={reference(fuel_chart.SHEET, area)}", source.result)

        self.sheet.set_row(CHART_ROW, 22)
        self._heading(Area(CHART_ROW, LEFT, 1, HALF), self._fact("cost chart"))
        self._heading(Area(CHART_ROW, RIGHT, 1, 3), "Fuel aboard: pick a route")
        pick = Style("@", "center", bold=True, color=INPUT_INK, fill=INPUT_FILL)
        name = picked(fuel_chart.PICKED_NAME).result
        self._put(PICK_CELL, name, pick, border=1, border_color=RULE)
        cell = Area(PICK_CELL.top, PICK_CELL.left)
        self._writer.book.define_name(fuel_chart.PICK, f"={reference(NAME, cell)}")
        self.sheet.data_validation(
            *cell.corners, {"validate": "list", "source": "=xlsolver_routes"}
        )

        size = HALF * COLUMN_PX - 6, (CAPTION_ROW - CHART_ROW - 1) * 20 - 4
        cost = PlacedChart(COST_CHART, CHART_ROW + 1, LEFT, size[0], size[1] + 40)
        self._writer.chart(self.sheet, cost)
        self._writer.chart(
            self.sheet, PlacedChart(fuel_chart.FUEL_CHART, CHART_ROW + 1, RIGHT, *size)
        )
        for row in (CAPTION_ROW, CAPTION_ROW + 1):
            self.sheet.set_row(row, 19)
        caption = picked(fuel_chart.PICKED_CAPTION)
        self._put(Area(CAPTION_ROW, RIGHT, 2, HALF), caption, replace(_SMALL, wrap=True))

    def _panels(self) -> None:
        self.sheet.set_row(PANEL_ROW, 22)
        for left, title, key in (
            (LEFT, "What it saves", "saving"),
            (RIGHT, "Since the last run", "since"),
        ):
            self._heading(Area(PANEL_ROW, left, 1, HALF), title)
            for i in range(state.PANEL_LINES):
                area = Area(PANEL_ROW + 1 + i, left, 1, HALF)
                self._put(area, self._fact(f"{key} {i}"), Style(bold=i == 0), shrink=True)
        self.sheet.set_row(FOOT_ROW - 1, 6)

    def _fact(self, key: str) -> Formula:
        source, value = reference(STATE_SHEET, state.cell(key)), self._facts.get(key)
        return Formula(f'=IF({source}="","",{source})', "" if value is None else value)

    def _heading(self, area: Area, value: Value) -> None:
        self._put(area, value, _HEADING, bottom=1, bottom_color=RULE)

    def _put(self, area: Area, value: Value, style: Style, **more: object) -> None:
        look = self._writer.format(style, **more)
        self.sheet.merge_range(*area.corners, "", look)
        put(self.sheet, area.top, area.left, value, look)

    def _when(self, area: Area, condition: str, **look: str) -> None:
        rule = {"type": "formula", "criteria": f"={condition}"}
        self.sheet.conditional_format(
            *area.corners, rule | {"format": self._writer.book.add_format(look)}
        )
