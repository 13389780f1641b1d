"""Write docs/inputs.md from the declarations of the columns and settings."""

from pathlib import Path

from xlsolver.case.case import INPUT_SHEETS, SETTINGS, InputSheet
from xlsolver.case.columns import Field, fields_of
from xlsolver.case.settings import SETTING_GROUPS

INTRODUCTION = """\
# Input reference

<!-- Made by `python -m docs.make_inputs`. Edit xlsolver/case/, not this page. -->

A workbook holds one table a sheet. **Bold** columns must be there; the others may be blank or
absent. A value outside *allowed* is refused. One outside *usual* draws a warning, unless it is 0.
[Accepted forms](accepted-forms.md) lists the other units, layouts and spellings
that are understood.
"""


def reference() -> str:
    return "\n".join([INTRODUCTION, *map(_section, INPUT_SHEETS)])


def _section(sheet: InputSheet) -> str:
    lead = (
        f"## {sheet.name}{'' if sheet.required else ' (optional)'}\n\n"
        f"One row is {sheet.one_row_is}; at most {sheet.max_rows:,} rows. "
        f"The sheet may also be named {' or '.join(sheet.aliases)}."
    )
    if sheet is SETTINGS:
        lead += " Its columns are **Setting** and **Value**; any others are notes."
    header = "| name | meaning | default | allowed | usual | also called |\n" + "|---" * 6 + "|"
    groups = {"": sheet.row} if sheet is not SETTINGS else SETTING_GROUPS
    lines = [lead, ""]
    for heading, model in groups.items():
        lines += [f"### {heading}", ""] if heading else []
        lines += [header, *map(_row, fields_of(model).values()), ""]
    return "\n".join(lines)


def _row(field: Field) -> str:
    column = field.column
    cells = (
        f"**{column.header}**" if field.required else column.header,
        column.help,
        "" if field.default is None else column.show(field.default),
        column.allowed,
        " to ".join(map(column.show, column.usual or ())),
        ", ".join(column.aliases),
    )
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    Path(__file__).with_name("inputs.md").write_text(reference(), "utf-8", newline="\n")
