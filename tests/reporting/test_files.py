"""The files we write: valid, complete, and in step with the code."""

import json
import math
import re
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from docs.make_inputs import reference
from tests.support.books import PAPER_USD, example, paper, run, usd
from tests.support.tools import ROOT, SHIPPED, program
from xlsolver import read_case
from xlsolver.cli import main
from xlsolver.excel import template
from xlsolver.report.history import MEMORY_SHEET, History
from xlsolver.report.run import Run

pytestmark = pytest.mark.slow

AWKWARD = {
    "Route 1": "=1+1",
    "Route 2": "1-2",
    "Ship 1": "http://a.b",
    "Tual": "<r>港&</r>",
    "Dobo": "{=A1}",
}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    awkward = example("paper")
    for old, new in AWKWARD.items():
        awkward.rename(old, new)
    impossible = paper().put("Routes", "E18", 400).save(folder / "impossible.xlsx")
    for arguments in (
        ["solve", SHIPPED, "--out", folder / "solved.xlsx"],
        ["analyze", awkward.save(folder / "in.xlsx"), "--out", folder / "awkward.xlsx"],
        ["new", folder / "example.xlsm", "--example"],
        ["new", folder / "empty.xlsm", "--from", impossible],
    ):
        assert main([str(argument) for argument in arguments]) == 0
    return folder


@pytest.fixture(
    params=[SHIPPED, "solved.xlsx", "awkward.xlsx", "example.xlsm", "empty.xlsm"],
    ids=lambda p: Path(p).name,
)
def path(request, made):
    return made / request.param


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.needs("validators")
def test_both_validators_and_the_vba_check_pass(path):
    def output(*command):
        result = subprocess.run(
            [program(command[0]), *command[1:], path], capture_output=True, text=True
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    assert json.loads(output("ooxml-validator"))["errors"] == []
    assert "Errors: 0" in output("openxml-audit")
    if path.suffix == ".xlsm":
        assert "no diagnostics" in output("pyvbaanalysis", "--fail-level", "warning")


def test_what_the_validators_miss(path):
    content = parts(path)
    assert ("xl/vbaProject.bin" in content) == (path.suffix == ".xlsm")
    assert not any(
        "external" in name.lower() or b'"External"' in xml for name, xml in content.items()
    )
    assert not any(
        str(ROOT).encode() in xml or str(path.parent).encode() in xml for xml in content.values()
    )
    for name, xml in content.items():
        addresses = re.findall(rb'<c r="(\w+)"', xml) if "worksheets/sheet" in name else []
        assert len(addresses) == len(set(addresses))
    for sheet in openpyxl.load_workbook(path, data_only=True):
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            assert cell.data_type != "e"
            assert not isinstance(cell.value, float) or math.isfinite(cell.value)
        for table in sheet.tables.values():
            assert table.column_names == [cell.value for cell in sheet[table.ref][0]]


def test_vba_blocks_and_strings_are_closed():
    """The two compile errors that pyvbaanalysis does not see."""
    for source in (template.HERE / "vba").glob("*.bas"):
        lines = [line.strip() for line in source.read_text("ascii").splitlines()]
        code = [line for line in lines if not line.startswith("'")]
        assert sum(
            line.endswith(" Then") and not line.startswith("ElseIf") for line in code
        ) == sum(line.endswith("End If") for line in code)
        assert [line for line in code if line.count('"') % 2] == []


def test_names_stay_text_in_a_report(made):
    assert read_case(made / "awkward.xlsx") == read_case(made / "in.xlsx")
    book = openpyxl.load_workbook(made / "awkward.xlsx")
    texts = {
        cell.value for row in book["Speed"].iter_rows() for cell in row if cell.data_type == "s"
    }
    assert texts >= set(AWKWARD.values())
    assert not any(cell.hyperlink for row in book["Costs"].iter_rows() for cell in row)


def test_the_shipped_workbook_is_ready_to_read():
    book = openpyxl.load_workbook(SHIPPED, data_only=True)
    assert book.sheetnames[0] == "Dashboard"
    assert book["Costs"]["J6"].value == usd(PAPER_USD)
    for name in ("Deployment", "Speed", "Bunkering", "Costs"):
        sheet = book[name]
        assert sheet.freeze_panes == "C6" and sheet.sheet_properties.pageSetUpPr.fitToPage
        numbers = [cell for cell in sheet[7] if isinstance(cell.value, int | float)]
        assert numbers and all(cell.number_format != "General" for cell in numbers)
    for name in ("Comparison", "What-ifs", "Risk", "Why"):
        assert book[name].max_row > 15 and not book[name]["B3"].value
    assert sum(name.startswith("xl/charts/chart") for name in parts(SHIPPED)) == 7
    formulas = b"".join(xml for name, xml in parts(SHIPPED).items() if "worksheets/" in name)
    assert not re.search(rb"Xlsolver(Cost|Plan|Voyage)", formulas)


def test_the_shipped_workbook_is_up_to_date():
    """If not: delete it, and run `xlsolver new workbook/TollLaut.xlsm`."""
    memory = openpyxl.load_workbook(SHIPPED)[MEMORY_SHEET]
    [logged] = History.from_cells(cell.value for cell in memory["A"][1:]).log
    solver, seconds = re.search(r"solver (\w+).* ([\d.]+) s", logged.search).groups()
    study = template.analysed_example("paper").study
    # Give the same plan the shipped one's stamp: when it ran, with what and for how long.
    stamp = replace(study.plan.search, solver=solver.lower(), seconds=float(seconds))
    object.__setattr__(study.plan, "search", stamp)
    fresh = Run.of(study, template.example("paper").problems, "Analyze", when=logged.when)
    template.write_workbook(Path("fresh.xlsm"), template.example_contents("paper", fresh))

    ours, shipped = parts("fresh.xlsm"), parts(SHIPPED)
    assert list(ours) == list(shipped)
    for name in ours:
        # Solvers differ in their last digits.
        new, old = (
            re.split(rb"(?<=v>)(-?\d[\d.eE+-]*)(?=</)", xml) for xml in (ours[name], shipped[name])
        )
        assert new[::2] == old[::2], name
        assert [*map(float, new[1::2])] == pytest.approx([*map(float, old[1::2])], abs=0.01), name


def test_the_input_reference_is_up_to_date():
    """If not: run `python -m docs.make_inputs`."""
    assert (ROOT / "docs" / "inputs.md").read_text("utf-8") == reference()


def test_a_scheduled_report_labels_its_costs_by_the_week(capsys):
    run(capsys, "solve", example("operations").save())
    book = openpyxl.load_workbook("book-plan.xlsx", data_only=True)
    headers = [cell.value for cell in book["Costs"][5] if "USD" in str(cell.value)]
    assert len(headers) == 6 and all(header.endswith("(USD/week)") for header in headers)
    _, north = book["Deployment"].iter_rows(5, 6, 2, 17, values_only=True)
    route, _, ships, *_, days, round_trip_h, waiting_h, _, used_mt, co2_t, per_teu_nm, _ = north
    assert (route, round_trip_h + waiting_h) == ("North", pytest.approx(ships * days * 24))
    assert co2_t == pytest.approx(3.206 * used_mt)
    teu_nm = 117 * 440 + 100 * 780 + 53 * 480 + 30 * 790
    assert per_teu_nm == pytest.approx(1000 * co2_t / teu_nm)
