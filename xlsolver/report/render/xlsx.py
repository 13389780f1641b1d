"""Pages -> sheets of a new file, through XlsxWriter."""

from datetime import date
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from xlsolver.report.render.chart import Chart
from xlsolver.report.render.page import (
    GREY,
    INK,
    LINK,
    PALE,
    RED,
    RULE,
    WHOLE,
    Formula,
    Page,
    PlacedChart,
    Series,
    Style,
    Value,
)
from xlsolver.report.render.xlsx_chart import native_chart

A4 = 9
LAST_ROW, LAST_COLUMN = 1_048_575, 25
_LINE = {"bottom": 1, "bottom_color": RULE}
_TONES = {
    "good": {"bg_color": "#DDF3E4", "font_color": "#14602F", "bold": True},
    "note": {"bg_color": "#FFE9B8", "font_color": "#7A4B00", "bold": True},
    "bad": {"bg_color": "#FDE0DC", "font_color": RED, "bold": True},
    "link": {"font_color": LINK, "underline": 1},
}
_ROW_KINDS = {
    "total": {"bg_color": PALE, "bold": True, **_LINE},
    "first": {"top": 1, "top_color": GREY, **_LINE},
    "faint": {"font_color": GREY, "italic": True, **_LINE},
    "row": _LINE,
}
_CHART_TYPES = {
    "stacked columns": {"type": "column", "subtype": "stacked"},
    "columns": {"type": "column"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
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
        formats = {}
        for area, style in page.styles:
            top, left, bottom, right = area.corners
            cells = ((r, c) for r in range(top, bottom + 1) for c in range(left, right + 1))
            formats.update(dict.fromkeys(cells, self.format(style)))
        for block in (*page.fixed, *page.blocks):
            for r, row in enumerate(block.rows, block.top):
                for c, value in enumerate(row, block.left):
                    put(sheet, r, c, value, formats.pop((r, c), None))
        put(sheet, 0, 0, page.marker, formats.pop((0, 0), None))
        for (r, c), unfilled in formats.items():
            sheet.write_blank(r, c, None, unfilled)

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
            sheet.repeat_rows(page.header_row)
        if page.hidden or page.empty:
            sheet.hide()
        if not page.hidden:
            self._highlight_by_tags(sheet)
        return sheet

    def chart(self, sheet: Worksheet, placed: PlacedChart) -> None:
        spec = placed.chart
        if isinstance(spec, Chart):
            chart = native_chart(self.book, spec)
            chart.set_size({"width": placed.width_px, "height": placed.height_px})
            options = {"object_position": 2, "y_offset": 2, "description": spec.description}
            sheet.insert_chart(placed.top, placed.left, chart, options)
            return
        chart = self.book.add_chart(_CHART_TYPES[spec.kind])
        for series in spec.series:
            ranges = {
                "categories": [spec.source, *series.x.corners],
                "values": [spec.source, *series.y.corners],
            }
            chart.add_series({"name": series.name, **ranges, **_look(series)})

        def axis(title: str) -> dict[str, object]:
            font = {"size": 9, "color": GREY, "bold": False}
            return {"name": title, "name_font": font, "num_font": font, "line": {"color": RULE}}

        x_axis = axis(spec.x_title) | {"num_format": spec.x_format, "label_position": "low"}
        y_axis = axis(spec.y_title) | {"num_format": WHOLE, "min": 0, "label_position": "low"}
        if spec.kind == "scatter":
            x_axis |= {"major_unit": spec.x_step, "min": spec.x_least}
        else:
            x_axis |= {"interval_unit": 1, "num_font": {"size": 8, "color": INK, "rotation": -90}}
        chart.set_x_axis(x_axis)
        grid = {"visible": True, "line": {"color": PALE}}
        chart.set_y_axis(y_axis | {"major_gridlines": grid})
        legend = {"position": "top", "font": {"size": 9, "color": INK}}
        chart.set_legend(legend if len(spec.series) > 1 else {"none": True})
        chart.set_title({"none": True})
        chart.set_chartarea({"border": {"none": True}})
        chart.set_size({"width": placed.width_px, "height": placed.height_px})
        description = f"{spec.y_title} by {spec.x_title.lower()}"
        options = {"object_position": 2, "y_offset": 2, "description": description}
        sheet.insert_chart(placed.top, placed.left, chart, options)

    def _highlight_by_tags(self, sheet: Worksheet) -> None:
        rules = [
            (f'=ISNUMBER(FIND(";{tone}"&COLUMN()&";",$A1))', look | _LINE)
            for tone, look in _TONES.items()
        ]
        for kind, look in _ROW_KINDS.items():
            # IFERROR, because AND reads the width even of a row that has no tags.
            width = f"IFERROR(VALUE(MID($A1,{len(kind) + 1},2)),0)"
            rules.append((f'=AND(LEFT($A1,{len(kind)})="{kind}",COLUMN()<=1+{width})', look))
        for criteria, look in rules:
            key = ("rule", *look.items())
            if key not in self._formats:
                self._formats[key] = self.book.add_format(look)
            rule = {"type": "formula", "criteria": criteria, "format": self._formats[key]}
            sheet.conditional_format(0, 1, LAST_ROW, LAST_COLUMN, rule)


def put(sheet: Worksheet, row: int, column: int, value: Value, look: Any = None) -> None:
    """Each type by its own method, so that text such as =1+1 stays text."""
    if isinstance(value, Formula) and value.array:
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


def _look(series: Series) -> dict[str, object]:
    paint = {"fill": {"color": series.color}, "border": {"color": series.color}}
    if series.draw == "bar":
        return {"fill": paint["fill"], "gap": 60}
    line = {"color": series.color, "width": 2.25 if series.draw == "line" else 1.5}
    if series.draw == "markers":
        return {"line": {"none": True}, "marker": {"type": "diamond", "size": 10, **paint}}
    if series.draw == "line and markers":
        return {"line": line, "marker": {"type": "circle", "size": 5, **paint}}
    dashes = {"dash_type": "dash"} if series.draw == "dashes" else {}
    return {"line": line | dashes, "marker": {"type": "none"}}
