"""Pages -> sheets of a new file, through XlsxWriter."""

from datetime import date
from itertools import product
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from xlsolver.report.render.page import (
    GREY,
    LINK,
    PALE,
    RED,
    RULE,
    Area,
    Block,
    Formula,
    Page,
    PlacedChart,
    Style,
    Value,
    quoted,
)
from xlsolver.report.render.xlsx_chart import native_chart

A4 = 9
MOVES_WITH_ROWS, SIZES_WITH_HIDDEN_ROWS = 2, 4
_TAGGED = Area(0, 1, 1_048_576, 25)
_LINE: dict[str, object] = {"bottom": 1, "bottom_color": RULE}
_TONES: dict[str, dict[str, object]] = {
    "good": {"bg_color": "#DDF3E4", "font_color": "#14602F", "bold": True},
    "note": {"bg_color": "#FFE9B8", "font_color": "#7A4B00", "bold": True},
    "bad": {"bg_color": "#FDE0DC", "font_color": RED, "bold": True},
    "link": {"font_color": LINK, "underline": 1},
}
_ROW_KINDS: dict[str, dict[str, object]] = {
    "total": {"bg_color": PALE, "bold": True, **_LINE},
    "first": {"top": 1, "top_color": GREY, **_LINE},
    "faint": {"font_color": GREY, "italic": True, **_LINE},
    "row": _LINE,
}


class Writer:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._formats: dict[object, Any] = {}

    def format(self, style: Style, **more: object) -> Any:
        key = (style, *more.items())
        if key not in self._formats:
            properties = {
                "num_format": style.number_format,
                "bold": style.bold,
                "font_size": style.size,
                "font_color": style.color,
                "text_wrap": style.wrap,
                "valign": "vcenter",
            }
            if style.align != "general":
                properties["align"] = style.align
            if style.fill:
                properties["bg_color"] = style.fill
            self._formats[key] = self.book.add_format(properties | more)
        return self._formats[key]

    def sheet(self, name: str, tab_color: str | None = None) -> Worksheet:
        """A sheet that prints one page wide."""
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.45, 0.6)
        sheet.set_footer("&L&8&A&R&8Page &P of &N", {"margin": 0.25})
        if tab_color:
            sheet.set_tab_color(tab_color)
        return sheet

    def page(self, page: Page) -> Worksheet:
        sheet = self.sheet(page.name, page.tab_color)
        if page.portrait:
            sheet.set_portrait()
        self._cells(sheet, page)
        for column, width in page.widths.items():
            sheet.set_column(column, column, width or None, None, {"hidden": not width})
        for area, height in page.heights:
            for r in range(area.top, area.top + area.height):
                sheet.set_row(r, height)
        for area, hidden in page.hidden_rows:
            for r in range(area.top, area.top + area.height):
                sheet.set_row(r, None, None, {"hidden": hidden})
        for placed in page.charts:
            self.chart(sheet, placed)
        if page.header_row is not None:
            sheet.freeze_panes(page.header_row + 1, 2)
            if page.repeats_header:
                sheet.repeat_rows(page.header_row)
        if page.hidden or page.empty:
            sheet.hide()
        if not page.hidden:
            self._highlight_by_tags(sheet)
        return sheet

    def _cells(self, sheet: Worksheet, page: Page) -> None:
        formats = {}
        # A hidden column is blank, and the run that shows it formats it.
        hidden = {column for column, width in page.widths.items() if not width}
        for area, style in page.styles:
            top, left, bottom, right = area.corners
            columns = [c for c in range(left, right + 1) if c not in hidden]
            cells = product(range(top, bottom + 1), columns)
            formats.update(dict.fromkeys(cells, self.format(style)))
        for block in (*page.fixed, *page.blocks, Block(0, 0, [[page.marker]])):
            for r, row in enumerate(block.rows, block.top):
                for c, value in enumerate(row, block.left):
                    if value is not None:
                        put(sheet, r, c, value, formats.pop((r, c), None))
        for (r, c), unfilled in formats.items():
            sheet.write_blank(r, c, None, unfilled)

    def chart(self, sheet: Worksheet, placed: PlacedChart, folds: bool = False) -> None:
        """One that `folds` shrinks to nothing when its rows are hidden."""
        chart = native_chart(self.book, placed.chart)
        chart.set_size({"width": placed.width_px, "height": placed.height_px})
        position = SIZES_WITH_HIDDEN_ROWS if folds else MOVES_WITH_ROWS
        options = {"object_position": position, "description": placed.chart.description}
        sheet.insert_chart(placed.top, placed.left, chart, options | {"y_offset": 2})

    def link(self, sheet: Worksheet, at: Area, target: str, text: str, look: Any) -> None:
        """A link to another sheet."""
        sheet.write_url(
            at.top, at.left, f"internal:{quoted(target)}!A1", look, text, f"Go to {target}"
        )

    def highlight(self, sheet: Worksheet, area: Area, condition: str, **look: object) -> None:
        """Give these cells a look while a formula is true."""
        key = ("highlight", *look.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(look)
        rule = {"type": "formula", "criteria": f"={condition}", "format": self._formats[key]}
        sheet.conditional_format(*area.corners, rule)

    def _highlight_by_tags(self, sheet: Worksheet) -> None:
        for tone, look in _TONES.items():
            marked = f'ISNUMBER(FIND(";{tone}"&COLUMN()&";",$A1))'
            self.highlight(sheet, _TAGGED, marked, **look, **_LINE)
        for kind, look in _ROW_KINDS.items():
            # IFERROR, because AND reads the width even of a row that has no tags.
            width = f"IFERROR(VALUE(MID($A1,{len(kind) + 1},2)),0)"
            in_row = f'AND(LEFT($A1,{len(kind)})="{kind}",COLUMN()<=1+{width})'
            self.highlight(sheet, _TAGGED, in_row, **look)


def put(sheet: Worksheet, row: int, column: int, value: Value, look: Any = None) -> None:
    """Each type by its own method, so that text such as =1+1 stays text."""
    if isinstance(value, float):
        sheet.write_number(row, column, value, look)
    elif isinstance(value, Formula) and value.array:
        sheet.write_array_formula(row, column, row, column, value.text, look, value.result)
    elif isinstance(value, Formula):
        # To the 16 digits that XlsxWriter gives a plain number, so that the two compare equal.
        result = float(f"{value.result:.16g}") if isinstance(value.result, float) else value.result
        sheet.write_formula(row, column, value.text, look, result)
    elif value is None or value == "":
        sheet.write_blank(row, column, None, look)
    elif isinstance(value, str):
        write_text(sheet, row, column, value, look)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, look)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, look)
    else:
        sheet.write_number(row, column, value, look)


def write_text(sheet: Worksheet, row: int, column: int, text: str, look: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup, and not escape it.
        sheet.write_rich_string(row, column, text[0], text[1:-1], text[-1], *filter(None, [look]))
    else:
        sheet.write_string(row, column, text, look)
