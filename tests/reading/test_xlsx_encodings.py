"""The same cells, in each way that the file format allows, read as openpyxl reads them."""

import io
import zipfile
from datetime import datetime, timedelta
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.books import paper
from xlsolver import InputError, read_case
from xlsolver.reading.book_file import read_book
from xlsolver.reading.grid import DateValue, ErrorValue, UnsavedFormula, address
from xlsolver.reading.reader import read

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
DATE_STYLE, STRUCK_STYLE = 1, 2
STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font/><font><strike/></font></fonts>'
    "<fills><fill><patternFill/></fill></fills><borders><border/></borders>"
    '<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf fontId="1"/></cellXfs>'
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def package(rows, strings=None, after="", calculation="", prefix="", encoding="utf-8"):
    """A workbook with one sheet, Ports. Without `strings`, that part is listed but absent."""

    def links(**targets):
        each = (
            f'<Relationship Id="{k}" Type="{LINK}/{k}" Target="{t}"/>' for k, t in targets.items()
        )
        return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(each)}</Relationships>'

    sheet = f"<sheetData>{rows}</sheetData>{after}"
    if prefix:
        sheet = sheet.replace("<", f"<{prefix}:").replace(f"<{prefix}:/", f"</{prefix}:")
    root, xmlns = (f"{prefix}:worksheet", f"xmlns:{prefix}") if prefix else ("worksheet", "xmlns")
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/s.xml" ContentType="{TYPE}.sharedStrings+xml"/></Types>',
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(
            worksheet="p.xml", sharedStrings="s.xml", styles="styles.xml"
        ),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINK}"><sheets>'
        f'<sheet name="Ports" sheetId="1" r:id="worksheet"/></sheets>{calculation}</workbook>',
        "xl/styles.xml": STYLES,
        "xl/p.xml": f'<?xml version="1.0" encoding="{encoding}"?>'
        f'<{root} {xmlns}="{MAIN}">{sheet}</{root}>'.encode(encoding),
    }
    if strings is not None:
        parts["xl/s.xml"] = f'<sst xmlns="{MAIN}">{"".join(strings)}</sst>'
    with zipfile.ZipFile("book.xlsx", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return Path("book.xlsx")


def grid_of(cells, **options):
    [grid] = read_book(package(f'<row r="1">{cells}</row>', **options))
    return grid


def spellings(value, strings):
    """Each as the attributes and the content of a <c>."""
    match value:
        case None:
            return [("", ""), ('s="0"', ""), ('t="n"', "<v/>"), ('t="str"', "<f>A1</f><v></v>")]
        case bool():
            return [('t="b"', f"<v>{value:d}</v>"), ('t="b"', f"<f>1=1</f><v>{value:d}</v>")]
        case float():
            return [
                ("", f"<v>{value!r}</v>"),
                ('t="n" s="0"', f"<v>{value:.17E}</v>"),
                ("", f"\n <f>1+1</f>\n <v>{value!r}</v>\n"),
            ]
        case datetime():
            serial = (value - datetime(1899, 12, 30)) / timedelta(days=1)
            return [
                (f's="{DATE_STYLE}"', f"<v>{serial}</v>"),
                ('t="d"', f"<v>{value.isoformat()}</v>"),
            ]
        case ErrorValue(code):
            return [('t="e"', f"<v>{code}</v>"), ('t="e"', f"<f>1/0</f><v>{code}</v>")]
    text, first, rest = (escape(part) for part in (value, value[:1], value[1:]))
    plain = f'<t xml:space="preserve">{text}</t>'
    runs = f"<r><t>{first}</t></r><r><rPr><b/></rPr><t>{rest}</t></r>"
    runs += '<rPh sb="0" eb="1"><t>no</t></rPh>'
    strings += [f"<si>{plain}</si>", f"<si>{runs}</si>"]
    return [
        ('t="s"', f"<v>{len(strings) - 2}</v>"),
        ('t="s"', f"<v>{len(strings) - 1}</v>"),
        ('t="inlineStr"', f"<is>{plain}</is>"),
        ('t="inlineStr"', f"<is>{runs}</is>"),
        ('t="inlineStr"', f"<v>{text}</v><is>{plain}</is>"),
        ('t="str"', f"<f>A1</f><v>{text}</v>"),
    ]


def as_ours(cell):
    if cell.data_type == "e":
        return ErrorValue(cell.value)
    if isinstance(cell.value, datetime):
        return DateValue.of(cell.value)
    return float(cell.value) if type(cell.value) is int else cell.value


values = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(-1e12, 1e12),
    st.text('ab 38,<&>"é港👍', min_size=1, max_size=6),
    st.integers(0, 10**6).map(lambda minutes: datetime(2026, 1, 1) + timedelta(minutes=minutes)),
    st.sampled_from([ErrorValue("#N/A"), ErrorValue("#DIV/0!")]),
)


@pytest.mark.slow
@given(st.lists(st.lists(values, max_size=5), max_size=4), st.randoms(use_true_random=False))
@settings(max_examples=120)
def test_every_encoding_reads_as_openpyxl_reads_it(table, random):
    strings, rows, last_row = [], "", -1
    for r, row in enumerate(table):
        cells, last_column = "", -1
        for c, value in enumerate(row):
            if value is None and random.random() < 0.3:
                continue
            attributes, content = random.choice(spellings(value, strings))
            if c > last_column + 1 or random.random() < 0.5:
                attributes = f'r="{address(r, c)}" {attributes}'
            cells += f"<c {attributes}>{content}</c>" if content else f"<c {attributes}/>"
            last_column = c
        if cells or random.random() < 0.5:
            number = f' r="{r + 1}"' if r > last_row + 1 or random.random() < 0.5 else ""
            rows, last_row = f"{rows}<row{number}>{cells}</row>", r
    path = package(
        rows, strings, prefix=random.choice(["", "x"]), encoding=random.choice(["utf-8", "utf-16"])
    )

    [grid] = read_book(path)
    ours = {(r, c): cell for r, row in grid.rows.items() for c, cell in row.items()}
    theirs = {
        (cell.row - 1, cell.column - 1): as_ours(cell)
        for row in openpyxl.load_workbook(path, data_only=True)["Ports"].iter_rows()
        for cell in row
        if cell.value is not None
    }
    assert ours == theirs
    assert len(ours) == sum(value is not None for row in table for value in row)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c t="str"><f>B2</f></c>', UnsavedFormula()),
        ('<c t="inlineStr"><f>B2</f></c>', UnsavedFormula()),
        ('<c><f t="shared" si="0"/></c>', UnsavedFormula()),
        ('<c t="inlineStr"><is><t>ok _xD83D__xDC4D_</t></is></c>', "ok 👍"),
        ('<c t="inlineStr"><is><t>_xD83D_ _x005F_x0041_</t></is></c>', "\ufffd _x0041_"),
        ("<c><extLst><ext/></extLst></c><c/>", None),
    ],
)
def test_what_openpyxl_does_not_tell_apart(cell, value):
    grid = grid_of(f"{cell}<c r='D1'><v>7</v></c>")
    assert (grid.get(0, 0), grid.get(0, 3)) == (value, 7)


def test_a_value_hidden_under_a_merge_is_dropped():
    rows = "<row><c><v>1</v></c><c/><c><v>2</v></c></row><row><c><v>3</v></c><c><v>4</v></c></row>"
    [grid] = read_book(package(rows, after='<mergeCells><mergeCell ref="B1:C2"/></mergeCells>'))
    assert grid.rows == {0: {0: 1}, 1: {0: 3}}


def test_a_formula_of_a_drop_down_list_is_no_cell():
    after = "<extLst><ext><formula1><f>A1:A5</f></formula1></ext></extLst>"
    assert grid_of("<c><v>1</v></c><c/>", after=after).rows == {0: {0: 1}}


def test_struck_by_its_font_or_in_a_part_of_its_text():
    strings = [
        "<si><r><t>A - </t></r><r><rPr><strike/></rPr><t>B</t></r></si>",
        "<si><t>C</t></si>",
    ]
    cells = f'<c t="s"><v>0</v></c><c t="s"><v>1</v></c><c s="{STRUCK_STYLE}"><v>5</v></c>'
    assert grid_of(cells, strings=strings).struck == {(0, 0), (0, 2)}


@pytest.mark.parametrize(
    ("calculation", "is_stale"),
    [
        ('<calcPr calcId="191029"/>', False),
        ('<calcPr calcMode="manual"/>', True),
        ('<calcPr calcCompleted="0"/>', True),
        ('<calcPr fullCalcOnLoad="1"/>', True),
    ],
)
def test_results_that_the_file_calls_stale_draw_a_warning(calculation, is_stale):
    book = paper()
    rows = "".join(
        f'<row><c t="str"><v>{port}</v></c><c>{"<f>B3</f>" * (r == 1)}<v>{price}</v></c></row>'
        for r, (port, price) in enumerate(
            [book["Ports"].pop(0), *((p, x or "") for p, x in book.pop("Ports"))]
        )
    ).replace("<c><v>Bunker", '<c t="str"><v>Bunker')
    problems = read([*read_book(package(rows, calculation=calculation)), *book.grids()]).problems
    assert [p.where for p in problems if "out of date" in p.what] == ["Ports!B2"] * is_stale


@pytest.mark.slow
@given(st.data())
@settings(max_examples=60)
def test_any_damage_to_a_file_gives_a_case_or_a_problem(data):
    name = data.draw(st.sampled_from(sorted(PARTS)))
    at = data.draw(st.integers(0, len(PARTS[name])))
    patch = data.draw(
        st.sampled_from([b"", b"9", b"-", b"<c/>", b"<v>", b'"']) | st.binary(max_size=3)
    )
    with zipfile.ZipFile("book.xlsx", "w") as archive:
        for part, content in PARTS.items():
            archive.writestr(
                part, content[:at] + patch + content[at + 1 :] if part == name else content
            )
    try:
        assert read_case("book.xlsx").ships
    except InputError as refusal:
        assert refusal.problems[0].what


def _parts():
    paper().first_routes(1).workbook().save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        return {
            name: archive.read(name)
            for name in archive.namelist()
            if "doc" not in name and "theme" not in name
        }


PARTS = _parts()
