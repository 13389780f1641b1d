"""The command line and the Python API: what other programs rely on."""

import errno
import re
import shutil
import signal
import sys
from pathlib import Path

import openpyxl
import pytest
from xlsxwriter import Workbook

import xlsolver
from tests.support.books import PAPER_USD, example, paper, run, usd
from tests.support.tools import ROOT, SHIPPED
from xlsolver.cli import commands

COSTS = {"operating", "bunkering", "holding", "penalty", "total"}


def test_solve_prints_a_short_plan_and_leaves_the_book_alone(capsys, solver):
    before = SHIPPED.read_bytes()
    status, out, err = run(capsys, "solve", SHIPPED, "--solver", solver)
    assert status == 0 and "Total USD 1,066,152 per cycle" in out and len(out.splitlines()) < 15
    assert re.search(r"warning: Settings!B\d+: Route 3 has a fuel margin of 10.2%", err)
    assert SHIPPED.read_bytes() == before and Path("TollLaut-plan.xlsx").exists()


def test_the_json_of_solve(capsys):
    status, plan, _ = run(capsys, "solve", SHIPPED, "--json", "--method", "single")
    assert (status, plan["status"], plan["period"]) == (0, "optimal", "cycle")
    assert set(plan["costs"]) == COSTS and plan["costs"]["total"] == usd(PAPER_USD)
    assert 0 <= plan["gap"] <= 1e-4
    route = plan["routes"][0]
    assert (route["route"], route["ship"], route["ships"]) == ("Route 1", "Ship 1", 1)
    assert route["legs"][0] == {
        "from": "Tanjung Perak",
        "to": "Makassar",
        "speed_kn": 7.3,
        "burn_mt": pytest.approx(17.80, abs=0.01),
        "bunkered_mt": pytest.approx(99.53, abs=0.01),
        "arrival_fuel_mt": pytest.approx(84.52, abs=0.01),
        "late_h": 0,
        "distance_nm": 419.1,
        "distance_estimated": False,
    }


@pytest.mark.slow
def test_the_json_of_analyze(capsys):
    status, study, err = run(capsys, "analyze", paper().save(), "--json")
    assert status == 0 and "Step 3 of " in err
    assert study["baseline"]["costs"]["total"] == usd(1_265_350)
    by_time = {"recurring": 16_132, "one_off": 183_066, "recurring_cash": -31_115}
    by_kind = {"cash": 151_951, "notional": 47_247}
    assert study["saving"] == usd({"total": 199_198, **by_time, **by_kind})
    first = study["sensitivity"][0]
    assert (first["price_change"], first["costs"]["total"]) == (-0.5, usd(602_984))


def test_set_overrides_settings_and_the_report_solves_again_with_them(capsys):
    settings = ["--set", "carbon price=100", "--set", "Opening fuel price (USD/MT)=1328"]
    _, plan, _ = run(capsys, "solve", SHIPPED, "--json", "--out", "a.xlsx", *settings)
    assert set(plan["costs"]) == COSTS | {"carbon", "stock"}
    assert plan["costs"]["total"] == usd(1_278_185)
    assert run(capsys, "solve", "a.xlsx", "--json")[1]["costs"] == plan["costs"]


@pytest.mark.parametrize(
    ("book", "options", "status", "name", "message"),
    [
        (paper().put("Ports", "B4", 1.4), [], 2, "invalid", "Ports!B4"),
        (paper(), ["--set", "Openin fuel=0.1"], 2, "invalid", "Did you mean 'Opening fuel'?"),
        (paper(), ["--set", "Opening fuel"], 2, "invalid", "SETTING=VALUE"),
        (paper(), ["--out", "./book.xlsx"], 2, "invalid", "is the input workbook"),
        (paper(), ["--out", "plan.xlsm"], 2, "invalid", "End its name with .xlsx"),
        (paper(), ["--write-model", "model.txt"], 2, "invalid", ".lp or .mps"),
        (paper().put("Routes", "E18", 400), [], 3, "infeasible", "the largest ship takes 290"),
        (paper(), ["--out", "nowhere/plan.xlsx"], 1, "error", "folder does not exist"),
    ],
)
def test_a_refusal_has_its_status_and_writes_nothing(capsys, book, options, status, name, message):
    before = book.save().read_bytes()
    actual, out, err = run(capsys, "solve", "book.xlsx", "--json", *options)
    assert (actual, out["status"]) == (status, name) and message in err and "costs" not in out
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


@pytest.mark.parametrize("obstacle", ["read-only", "open in another program", "no space left"])
def test_an_earlier_report_survives_a_failed_write(capsys, monkeypatch, obstacle):
    def fill_the_disk(workbook):
        Path(workbook.filename).write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    (report := Path("plan.xlsx")).write_text("earlier")
    if obstacle == "read-only":
        report.chmod(0o444)
    elif obstacle == "no space left":
        monkeypatch.setattr(Workbook, "_store_workbook", fill_the_disk)
    else:
        monkeypatch.setattr("xlsolver.report.render.files.sys.platform", "linux")
        Path(".~lock.plan.xlsx#").touch()
    status, _, err = run(capsys, "solve", SHIPPED, "--out", report)
    assert status == 1 and obstacle in err and report.read_text() == "earlier"
    assert not list(Path().glob(".xlsolver*"))


@pytest.mark.parametrize(
    ("setting", "options", "method"),
    [("single", [], "single"), ("single", ["--method", "decomposed"], "decomposed")],
)
def test_a_method_that_is_given_wins_over_the_setting(
    capsys, monkeypatch, setting, options, method
):
    runs = []
    monkeypatch.setattr(commands, "write_report", lambda path, run, columns: runs.append(run))
    run(capsys, "solve", paper().first_routes(2).setting("Method", setting).save(), *options)
    assert runs[0].plan.search.method == method


@pytest.mark.parametrize("spelling", ["plan 2027.v2", "plan 2027.v2/", "."])
def test_a_folder_of_csv_files_is_a_book(capsys, monkeypatch, spelling):
    shutil.copytree(ROOT / "xlsolver/excel/examples/paper", "plan 2027.v2")
    if spelling == ".":
        monkeypatch.chdir("plan 2027.v2")
    status, plan, _ = run(capsys, "solve", spelling, "--json")
    assert (status, plan["costs"]["total"]) == (0, usd(PAPER_USD))
    assert Path("plan 2027.v2-plan.xlsx").exists() and run(capsys, "check", spelling)[0] == 0


@pytest.mark.parametrize(("presses", "status"), [(1, 0), (2, 1)])
def test_ctrl_c_keeps_what_is_finished_and_a_second_gives_up(capsys, monkeypatch, presses, status):
    def press_at_step_2(line):
        print(line, file=sys.stderr)
        for _ in range(presses * line.startswith("Step 2")):
            signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # which a background job lacks
    monkeypatch.setattr(commands, "_progress", press_at_step_2)
    actual, out, err = run(capsys, "analyze", paper().save(), "--json")
    assert actual == status and "stopped before" in err.lower()
    assert Path("book-plan.xlsx").exists() == ("costs" in out) == (presses == 1)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_check(capsys):
    status, out, err = run(capsys, "check", paper().put("Routes", "D17", 1.011).save())
    assert status == 0 and "5 ships, 22 ports, 5 routes and 27 legs" in out and "1,011" in err
    status, _, err = run(capsys, "check", paper().put("Routes", "D17", "far").save())
    assert status == 2 and "Routes!D17" in err


@pytest.mark.slow
def test_new_from_keeps_every_input_and_says_what_it_leaves(capsys):
    source = example("operations").set("Ships", "Owner", "=PELNI").sheet("Budget", [1]).save()
    status, _, err = run(capsys, "new", "mine.xlsm", "--from", source)
    assert status == 0 and "Your own sheets are not carried over: Budget." in err
    assert xlsolver.read_case("mine.xlsm") == xlsolver.read_case(source)
    ships = openpyxl.load_workbook("mine.xlsm")["Ships"]
    [header] = [cell for row in ships for cell in row if cell.value == "Owner"]
    assert (header.offset(1).value, header.offset(1).data_type) == ("=PELNI", "s")


@pytest.mark.slow
def test_new_from_upgrades_format_1(capsys):
    old = ROOT / "tests/data/format-1.xlsm"
    status, _, err = run(capsys, "new", "mine.xlsm", "--from", old)
    assert status == 0 and "own sheets" not in err and "the run log starts afresh" in err
    assert xlsolver.read_case("mine.xlsm") == xlsolver.read_case(old)


@pytest.mark.slow
def test_new_example_is_a_year_in_rupiah(capsys):
    status, _, err = run(capsys, "new", "mine.xlsm", "--example")
    assert status == 0 and "Step 9 of 9" in err and "Best so far: Rp 2" in err
    case = xlsolver.read_case("mine.xlsm")
    assert case.settings.currency == "IDR" and all(row.voyages_year for row in case.services)


def test_new_never_overwrites(capsys):
    Path("mine.xlsm").write_text("mine")
    status, _, err = run(capsys, "new", "mine.xlsm", "--example")
    assert status == 2 and "never overwritten" in err and Path("mine.xlsm").read_text() == "mine"


def test_the_public_api():
    plan = xlsolver.solve(xlsolver.read_case(SHIPPED, settings={"Minimum reserve": 15}))
    assert (plan.status, plan.gap, plan.costs.total) == ("optimal", 0, usd(1_098_447))
    frames = xlsolver.tables(plan)
    assert list(frames) == ["deployment", "speed", "bunkering", "costs"]
    assert frames["costs"]["Total (USD/cycle)"].sum() == usd(1_098_447)


def test_the_python_in_the_docs_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    [code] = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/automation.md").read_text("utf-8"), re.DOTALL
    )
    exec(code, {})
    assert "optimal 1019142" in capsys.readouterr().out
