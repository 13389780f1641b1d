"""A case -> its input sheets: Excel tables with help, drop-downs and range checks."""

from collections.abc import Sequence
from dataclasses import replace

from xlsxwriter.worksheet import Worksheet

from xlsolver.case.case import HOMES, INPUT_SHEETS, PORTS, SETTINGS, SHIPS, Case, InputSheet
from xlsolver.case.columns import Column, Field, Kind, fields_of
from xlsolver.case.rows import ScenarioRow
from xlsolver.case.settings import Settings
from xlsolver.reading.reader import OwnColumns
from xlsolver.report.render.layout import lines_needed, row_height, text_width
from xlsolver.report.render.page import (
    GREY,
    INPUT_FILL,
    INPUT_INK,
    NAVY,
    PERCENT,
    RULE,
    WHITE,
    Area,
    Plain,
    Style,
    reference,
)
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets import fuel_chart
from xlsolver.report.sheets.state import Snapshot

TAB_COLOR = "#F2C94C"
SPARE_CHECKED_ROWS = 2_000
_SETTING_WIDTHS = (31, 24, 12, 92)
_INPUT = Style(align="right", color=INPUT_INK, fill=INPUT_FILL)
_HEADER = Style(bold=True, color=WHITE, fill=NAVY, wrap=True)
_OPTIONAL_HEADER = Style(color=NAVY, fill="#DCE3EC", wrap=True)
_BORDER = {"border": 1, "border_color": RULE, "indent": 1}


def write_inputs(writer: Writer, case: Case, own_columns: OwnColumns) -> list[Snapshot]:
    for thing, sheet in (("ship", SHIPS), ("port", PORTS)):
        names = f"OFFSET({sheet.name}!$A$1,1,0,MAX(1,COUNTA({sheet.name}!$A:$A)-1),1)"
        writer.book.define_name(f"xlsolver_{thing}s", f"={names}")
    routes = reference(fuel_chart.SHEET, fuel_chart.ROUTE_NAMES)
    writer.book.define_name("xlsolver_routes", f"=OFFSET({routes},0,0,MAX(1,COUNTA({routes})),1)")
    return [
        _settings(writer, case.settings)
        if sheet is SETTINGS
        else _table(writer, sheet, getattr(case, sheet.attribute), own_columns.get(sheet.name, []))
        for sheet in INPUT_SHEETS
    ]


def _table(
    writer: Writer,
    spec: InputSheet,
    records: Sequence[object],
    own_columns: Sequence[tuple[str, Sequence[Plain]]],
) -> Snapshot:
    sheet = writer.sheet(spec.name, TAB_COLOR)
    headers: list[tuple[str, Style]] = []
    columns: list[Sequence[Plain]] = []
    looks = []
    for c, field in enumerate(spec.fields.values()):
        column = field.column
        values = [_cell(getattr(record, field.name), field) for record in records]
        looks.append(look := _input_style(column, values))
        header = _OPTIONAL_HEADER if column.advanced else _HEADER
        headers.append((column.header, replace(header, align=look.align)))
        columns.append(values)
        sheet.write_comment(0, c, _help(field), {"width": 290, "height": 120, "font_size": 10})
        area = Area(1, c, len(records) + SPARE_CHECKED_ROWS)
        _validate(sheet, area, column, offer_names=spec is not HOMES.get(column.names or ""))
    for title, own_values in own_columns:
        title = title[:200]
        while title.casefold() in (taken.casefold() for taken, _ in headers):
            title = f"My {title}"
        headers.append((title, _OPTIONAL_HEADER))
        columns.append(own_values)
        looks.append(_INPUT)

    rows = [list(row) for row in zip(*columns, strict=True)] or [[None] * len(columns)]
    formats = [writer.format(look, **_BORDER) for look in looks]
    _add_table(writer, sheet, spec, headers, len(rows), formats)
    for c, ((title, _), look) in enumerate(zip(headers, looks, strict=True)):
        longest = max((text_width(str(row[c])) for row in rows if row[c] is not None), default=0)
        least = 20 if look.align == "left" else 14
        width = min(70, max(least, longest + 4, len(title) / 2 + 6))
        # Rows typed below the table get its number format, where it does not grow by itself.
        sheet.set_column(c, c, width, writer.format(replace(look, fill=None)))
        for r, row in enumerate(rows, 1):
            put(sheet, r, c, row[c], formats[c])
    for r, record in enumerate(records, 1):
        if isinstance(record, ScenarioRow) and record.is_percentage:
            c = list(spec.fields).index("value")
            percent = writer.format(replace(_INPUT, number_format=PERCENT), **_BORDER)
            put(sheet, r, c, record.value, percent)
    return Snapshot(spec.name, [[header for header, _ in headers], *rows])


def _settings(writer: Writer, settings: Settings) -> Snapshot:
    sheet = writer.sheet(SETTINGS.name, TAB_COLOR)
    titles = ("Setting", "Value", "Default", "What it does")
    fields = fields_of(Settings).values()
    sides = (replace(_HEADER, align="left"), replace(_HEADER, align="right"))
    headers = [(title, sides[title in ("Value", "Default")]) for title in titles]
    _add_table(writer, sheet, SETTINGS, headers, len(fields), [None] * len(titles))
    for c, field in enumerate(SETTINGS.fields.values()):
        sheet.write_comment(0, c, field.column.help, {"font_size": 10})
    for c, width in enumerate(_SETTING_WIDTHS):
        sheet.set_column(c, c, width)

    rows: list[list[Plain]] = [list(titles)]
    for r, field in enumerate(fields, 1):
        column, value = field.column, getattr(settings, field.name)
        help_text = ("Optional. " if column.advanced else "") + column.help
        rows.append([column.header, value, column.show(field.default), help_text])
        styles = (
            Style(align="left", color=GREY) if column.advanced else Style(align="left", bold=True),
            replace(_input_style(column, [value], fixed_decimals=False), align="right", wrap=True),
            Style(color=GREY, align="right"),
            Style(color=GREY, align="left", wrap=True),
        )
        for c, style in enumerate(styles):
            put(sheet, r, c, rows[r][c], writer.format(style, **_BORDER))
        lines = map(lines_needed, map(str, rows[r]), _SETTING_WIDTHS)
        sheet.set_row(r, row_height(max(lines)))
        _validate(sheet, Area(r, 1), column, offer_names=False)
    return Snapshot(SETTINGS.name, rows)


def _add_table(
    writer: Writer,
    sheet: Worksheet,
    spec: InputSheet,
    headers: Sequence[tuple[str, Style]],
    rows: int,
    formats: Sequence[object],
) -> None:
    columns = [
        {"header": text, "header_format": writer.format(style, **_BORDER), "format": look}
        for (text, style), look in zip(headers, formats, strict=True)
    ]
    name = spec.name.title().replace(" ", "")
    options = {"name": name, "columns": columns, "style": None, "autofilter": False}
    sheet.add_table(0, 0, rows, len(headers) - 1, options)
    sheet.set_header(f"&L&B{spec.name}&B: one row is {spec.one_row_is}", {"margin": 0.2})
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})


def _cell(value: Plain, field: Field) -> Plain:
    if value == field.default:
        return None
    return field.column.show(value) if isinstance(value, bool) else value


def _input_style(column: Column, values: Sequence[Plain], fixed_decimals: bool = True) -> Style:
    if column.kind in (Kind.NAME, Kind.TEXT, Kind.CHOICE):
        # As text, so that Excel does not turn a name such as 1-2 into a date.
        return replace(
            _INPUT, number_format="@" if column.kind is Kind.NAME else "General", align="left"
        )
    scale = 100 if column.kind is Kind.SHARE else 1
    numbers = [value * scale for value in values if isinstance(value, int | float)]
    places = max((len(f"{n:.6f}".rstrip("0").partition(".")[2]) for n in numbers), default=0)
    if column.kind is Kind.SHARE:
        return replace(_INPUT, number_format=f"0.{'0' * max(places, 1)}%")
    if column.kind is Kind.NUMBER and places and fixed_decimals:
        return replace(_INPUT, number_format=f"#,##0.{'0' * places}")
    return _INPUT


def _help(field: Field) -> str:
    column = field.column
    need = "Optional. " if field.may_be_blank and not field.required else ""
    return f"{need}{column.help}" + (f"\nAllowed: {column.allowed}." if column.allowed else "")


def _validate(sheet: Worksheet, area: Area, column: Column, offer_names: bool) -> None:
    """Excel warns and lets the planner go on: a new port, or a rupiah price, is no mistake."""
    rule: dict[str, object]
    if column.kind is Kind.YES_NO:
        rule = {"validate": "list", "source": ["yes", "no"]}
    elif column.kind is Kind.CHOICE:
        rule = {"validate": "list", "source": list(column.choices)}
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
    else:
        return
    allowed = column.allowed or f"a {column.names} on its own sheet"
    message = {"error_type": "warning", "error_message": f"{column.header} should be {allowed}."}
    sheet.data_validation(*area.corners, message | rule)
