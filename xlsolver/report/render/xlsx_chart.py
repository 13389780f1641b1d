"""A Chart -> a native chart in a new file, through XlsxWriter."""

from typing import Any

from xlsxwriter import Workbook

from xlsolver.report.render.chart import X_TITLE, Y_TITLE, Chart, Series
from xlsolver.report.render.page import GREY, INK, PALE, RULE, Area

Options = dict[str, Any]

_TYPES = {
    "stacked columns": {"type": "column", "subtype": "stacked"},
    "columns": {"type": "column"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
}
_AXIS_FONT = {"size": 9, "color": GREY, "bold": False}


def native_chart(book: Workbook, spec: Chart) -> Any:
    """It is named as its data sheet, which is how the LibreOffice engine finds its titles."""
    chart = book.add_chart(_TYPES[spec.kind] | {"name": spec.sheet})
    numbered = list(enumerate(spec.series))
    # Excel draws a scatter chart's last series on top and LibreOffice its first, so go both ways.
    for i, series in [pair for pair in reversed(numbered) if pair[1].in_front] + numbered:
        x, _ = spec.ranges(i if spec.kind == "scatter" else 0)
        _, y = spec.ranges(i)
        ranges = {
            "name": _cell(spec, spec.name_cell(i)),
            "categories": [
                spec.sheet,
                *x.corners,
            ],
            "values": [spec.sheet, *y.corners],
        }
        chart.add_series(ranges | _look(series) | _label(series))
    x_axis, y_axis = _frame(*spec.frame) if spec.frame else _axes(spec)
    chart.set_x_axis(x_axis)
    chart.set_y_axis(y_axis)
    chart.set_legend(_legend(spec))
    chart.set_plotarea(_plot_area(spec))
    chart.set_title({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.show_blanks_as("gap")
    return chart


def _cell(spec: Chart, area: Area) -> list[str | int]:
    return [spec.sheet, area.top, area.left]


def _axes(spec: Chart) -> tuple[Options, Options]:
    def axis(title: Area, number_format: str | None, least: float | None, log: bool) -> Options:
        if number_format is None:
            return {"line": {"color": RULE}, "label_position": "none", "min": least}
        return {
            "name": _cell(spec, title),
            "name_font": _AXIS_FONT,
            "num_font": _AXIS_FONT,
            "num_format": number_format,
            "label_position": "low",
            "line": {"color": RULE},
        } | ({"log_base": 10, "crossing": "min"} if log else {"min": least})

    x_axis = axis(X_TITLE, spec.x_format, spec.x_least, spec.x_log)
    y_axis = axis(Y_TITLE, spec.y_format, spec.y_least, spec.y_log)
    if spec.kind != "scatter":
        # Upright, or half of 40 labels would be left out.
        x_axis |= {"interval_unit": 1, "num_font": {"size": 8, "color": INK, "rotation": -90}}
    return x_axis, y_axis | {"major_gridlines": {"visible": True, "line": {"color": PALE}}}


def _frame(width: int, height: int) -> tuple[Options, Options]:
    bare = {"visible": False, "min": 0, "major_gridlines": {"visible": False}}
    return bare | {"max": width}, bare | {"max": height}


def _legend(spec: Chart) -> Options:
    left_out = [i for i, series in enumerate(spec.series) if not series.in_legend]
    if spec.frame or len(spec.series) - len(left_out) < 2:
        return {"none": True}
    return {"position": "top", "font": {"size": 9, "color": INK}, "delete_series": left_out}


def _plot_area(spec: Chart) -> Options:
    area: Options = {"fill": {"color": spec.background}} if spec.background else {}
    if spec.frame:
        area["layout"] = {"x": 0.002, "y": 0.002, "width": 0.996, "height": 0.996}
    elif spec.foot:
        area["layout"] = {"x": 0.11, "y": 0.11, "width": 0.87, "height": 0.89 - spec.foot}
    return area


def _look(series: Series) -> Options:
    fill = {"color": series.color}
    if series.draw == "bar":
        return {"fill": fill, "gap": 60}
    line: Options = {"color": series.color, "width": series.width_pt}
    if series.draw == "dashes":
        line["dash_type"] = "dash"
    marker: Options = {"type": "none"}
    if "markers" in series.draw and series.marker != "none":
        border = {"color": series.marker_border or series.color}
        marker = {"type": series.marker, "size": series.marker_pt, "fill": fill, "border": border}
    return {"line": {"none": True} if series.draw == "markers" else line, "marker": marker}


def _label(series: Series) -> Options:
    if not series.label:
        return {}
    font: Options = {"size": 8, "color": series.label_color, "bold": series.label_bold}
    if series.label_upright:
        font["rotation"] = -90
    return {"data_labels": {"series_name": True, "position": series.label, "font": font}}
