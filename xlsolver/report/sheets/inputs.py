"""A case -> its input sheets: Excel tables in the planner's own units, with help and checks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from xlsxwriter.worksheet import Worksheet

from xlsolver.case.case import (
    DEFAULT_PRICE_STEPS,
    HOMES,
    INPUT_SHEETS,
    PORTS,
    PRICE_STEPS,
    SETTINGS,
    SHIPS,
    Case,
    InputSheet,
)
from xlsolver.case.columns import Field, fields_of
from xlsolver.case.rows import ScenarioRow
from xlsolver.case.settings import SETTING_GROUPS
from xlsolver.case.typed import as_typed
from xlsolver.reading.carried_over import OUR_SETTING_NOTES, OwnColumns
from xlsolver.report.render.layout import lines_needed, row_height, text_width
from xlsolver.report.render.page import GREY, NAVY, PERCENT, WHITE, Area, Plain, Style, reference
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets import fuel_chart
from xlsolver.report.sheets.input_band import BAND_ROWS, write_band
from xlsolver.report.sheets.input_cells import BORDER, INPUT, help_text, input_style, validate
from xlsolver.report.sheets.state import Facts, Snapshot

TAB_COLOR = "#F2C94C"
SPARE_CHECKED_ROWS = 2_000
HINTED_COLUMNS = 4
PORTRAIT_WIDTH = 130
_SETTING_WIDTHS = (33, 24, 12, 96)
_HEADER = Style(bold=True, color=WHITE, fill=NAVY, wrap=True)
_OPTIONAL_HEADER = Style(color=NAVY, fill="#DCE3EC", wrap=True)
_GROUP = Style(align="left", bold=True, size=11, color=NAVY, fill="#DCE3EC")

Typed = Plain | date


@dataclass(frozen=True)
class _Column:
    header: str
    values: Sequence[Typed]
    style: Style = INPUT
    field: Field | None = None  # None for the planner's own
    folded: bool = False


def shown_inputs(case: Case, with_empty: bool) -> list[InputSheet]:
    """The input sheets that get a tab. Price steps has nothing to say until it is changed."""
    steps = tuple(row.change for row in case.price_steps)
    return [
        sheet
        for sheet in INPUT_SHEETS
        if (with_empty or case.records(sheet))
        and not (sheet is PRICE_STEPS and steps in ((), DEFAULT_PRICE_STEPS))
    ]


class InputWriter:
    """With `facts`, the sheets are for a macro workbook: each has its band and all its columns."""

    def __init__(
        self, writer: Writer, case: Case, own_columns: OwnColumns, facts: Facts | None
    ) -> None:
        self._writer, self._case, self._own_columns = writer, case, own_columns
        self._facts = facts
        self._top = 0 if facts is None else BAND_ROWS

    def write(self) -> list[Snapshot]:
        """Returns what each sheet of INPUT_SHEETS holds."""
        self._define_lists()
        return [self._sheet(spec) for spec in INPUT_SHEETS]

    def _define_lists(self) -> None:
        book, above = self._writer.book, 1 + bool(self._top)  # the header, and the band's link
        for thing, spec in (("ship", SHIPS), ("port", PORTS)):
            header = reference(spec.name, Area(self._top, 0))
            count = f"MAX(1,COUNTA({spec.name}!$A:$A)-{above})"
            book.define_name(f"xlsolver_{thing}s", f"=OFFSET({header},1,0,{count},1)")
        routes = reference(fuel_chart.SHEET, fuel_chart.ROUTE_NAMES)
        book.define_name("xlsolver_routes", f"=OFFSET({routes},0,0,MAX(1,COUNTA({routes})),1)")

    def _sheet(self, spec: InputSheet) -> Snapshot:
        if self._facts is None and not self._case.records(spec):
            return Snapshot(spec.name, ())
        sheet = self._writer.sheet(spec.name, TAB_COLOR)
        if spec not in shown_inputs(self._case, with_empty=True):
            sheet.hide()
        if spec is SETTINGS:
            rows, hint = self._settings(sheet), "A blank value takes the default."
        else:
            columns = self._columns(spec)
            rows, hint = self._table(sheet, spec, columns), _hint(spec, columns)
        band = [] if self._facts is None else write_band(self._writer, sheet, self._facts, hint)
        return Snapshot.of(spec.name, [*band, *rows])

    def _columns(self, spec: InputSheet) -> list[_Column]:
        columns = []
        for typed in as_typed(self._case, spec).values():
            field, column = typed.field, typed.field.column
            values = [_cell(value, field) for value in typed.values]
            unused = column.advanced and all(value is None for value in values)
            if unused and self._facts is None:
                continue
            # A planner opens an optional sheet for its optional columns, which are few.
            folded = unused and spec.required and field.name != "note"
            style = input_style(column, values)
            columns.append(_Column(column.header, values, style, field, folded))
        for title, own_values in self._own_columns.get(spec.name, []):
            header = title[:200]
            while header.casefold() in (column.header.casefold() for column in columns):
                header = f"My {header}"
            columns.append(_Column(header, own_values))
        return columns

    def _table(
        self, sheet: Worksheet, spec: InputSheet, columns: Sequence[_Column]
    ) -> list[Sequence[Typed]]:
        writer, top, records = self._writer, self._top, self._case.records(spec)
        formats = [writer.format(column.style, **BORDER) for column in columns]
        self._add_table(sheet, spec, [*map(_header, columns)], max(1, len(records)), formats)
        widths = [_width(column, first=not c) for c, column in enumerate(columns)]
        for c, column in enumerate(columns):
            outline = {"level": 1, "hidden": True} if column.folded else {}
            if c and columns[c - 1].folded and not column.folded:
                outline = {"collapsed": True}
            # Rows typed below the table get its number format, where it does not grow by itself.
            below = writer.format(replace(column.style, fill=None))
            sheet.set_column(c, c, widths[c], below, outline)
            for r, value in enumerate(column.values or [None], top + 1):
                put(sheet, r, c, value, formats[c])
            if field := column.field:
                size = {"width": 290, "height": 120, "font_size": 10}
                sheet.write_comment(top, c, help_text(field), size)
                area = Area(top + 1, c, len(records) + SPARE_CHECKED_ROWS)
                offer_names = spec is not HOMES.get(field.column.names or "")
                validate(sheet, area, field.column, offer_names)
        for r, record in enumerate(records, top + 1):
            if isinstance(record, ScenarioRow) and record.is_percentage:
                percent = writer.format(replace(INPUT, number_format=PERCENT), **BORDER)
                put(sheet, r, list(spec.fields).index("value"), record.value, percent)
        if sum(w for w, c in zip(widths, columns, strict=True) if not c.folded) < PORTRAIT_WIDTH:
            sheet.set_portrait()
        rows = zip(*(column.values for column in columns), strict=True)
        return [[column.header for column in columns], *rows]

    def _settings(self, sheet: Worksheet) -> list[Sequence[Typed]]:
        titles = ("Setting", "Value", *OUR_SETTING_NOTES)
        rows: list[Sequence[Typed]] = [titles]
        settings, given = as_typed(self._case, SETTINGS), self._case.settings.model_fields_set

        def add(cells: Sequence[Typed], styles: Sequence[Style], **more: object) -> None:
            r = self._top + len(rows)
            for c, (value, style) in enumerate(zip(cells, styles, strict=True)):
                put(sheet, r, c, value, self._writer.format(style, **more))
            lines = map(lines_needed, map(str, cells), _SETTING_WIDTHS)
            sheet.set_row(r, row_height(max(lines)))
            rows.append(cells)

        for heading, group in SETTING_GROUPS.items():
            add([heading, None, None, None], [_GROUP] * len(titles))
            for name in fields_of(group):
                field, [value] = settings[name].field, settings[name].values
                # A default stays blank, so that a warning can say it was never entered.
                column, value = field.column, value if name in given else None
                validate(sheet, Area(self._top + len(rows), 1), column, offer_names=False)
                styles = (
                    Style(align="left", bold=not column.advanced),
                    replace(input_style(column, [value], alone=True), align="right", wrap=True),
                    Style(color=GREY, align="right"),
                    Style(color=GREY, align="left", wrap=True),
                )
                cells = [column.header, value, column.show(field.default), column.help]
                add(cells, styles, **BORDER)

        left, right = replace(_HEADER, align="left"), replace(_HEADER, align="right")
        headers = list(zip(titles, (left, right, right, left), strict=True))
        self._add_table(sheet, SETTINGS, headers, len(rows) - 1, [None] * len(titles))
        for c, field in enumerate(SETTINGS.fields.values()):
            sheet.write_comment(self._top, c, field.column.help, {"font_size": 10})
        for c, width in enumerate(_SETTING_WIDTHS):
            sheet.set_column(c, c, width)
        sheet.set_portrait()
        return rows

    def _add_table(
        self,
        sheet: Worksheet,
        spec: InputSheet,
        headers: Sequence[tuple[str, Style]],
        rows: int,
        formats: Sequence[object],
    ) -> None:
        columns = [
            {"header": text, "header_format": self._writer.format(style, **BORDER), "format": look}
            for (text, style), look in zip(headers, formats, strict=True)
        ]
        name = spec.name.title().replace(" ", "")
        options = {"name": name, "columns": columns, "style": None, "autofilter": False}
        sheet.add_table(self._top, 0, self._top + rows, len(headers) - 1, options)
        sheet.set_header(f"&L&B{spec.name}&B: one row is {spec.one_row_is}", {"margin": 0.2})
        sheet.set_row(self._top, 32)
        sheet.freeze_panes(self._top + 1, 1)
        sheet.set_selection(self._top + 1, 1, self._top + 1, 1)
        sheet.repeat_rows(self._top)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})


def _cell(value: Typed, field: Field) -> Typed:
    if value == field.default:
        return None
    return field.column.show(value) if isinstance(value, bool) else value


def _header(column: _Column) -> tuple[str, Style]:
    is_main = column.field and not column.field.column.advanced
    look = _HEADER if is_main else _OPTIONAL_HEADER
    return column.header, replace(look, align=column.style.align)


def _width(column: _Column, first: bool) -> float:
    texts = (f"{v:,.2f}" if isinstance(v, float) else str(v or "") for v in set(column.values))
    least = 20 if first or column.style.align == "left" else 14
    return min(70, max(least, len(column.header) / 2 + 6, *(text_width(t) + 4 for t in texts)))


def _hint(spec: InputSheet, columns: Sequence[_Column]) -> str:
    hint = f"One row is {spec.one_row_is}."
    folded = [column.field.column.title for column in columns if column.folded and column.field]
    if not folded:
        return hint if spec.required else f"{hint} This sheet may stay empty."
    named = ", ".join(folded[:HINTED_COLUMNS]) + (", \u2026" if folded[HINTED_COLUMNS:] else "")
    return f"{hint} For more columns ({named}), click + above the column letters."
