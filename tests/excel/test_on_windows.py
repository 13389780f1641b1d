"""The portable zip and the README's commands, on Windows Python under Wine."""

import re
import shutil
import zipfile

import pytest

from tests.support.books import PAPER_USD, Book, paper, usd
from tests.support.tools import ON_WINDOWS_PC, ROOT, SHIPPED, copy_project
from xlsolver import read_case, solve

pytestmark = ON_WINDOWS_PC
TABLES = "Ships[#All],Speeds[#All],Ports[#All],Routes[#All],Settings[#All]"
ESCAPE = 0x1B


def opened(pc):
    """The last file that Windows was asked to open."""
    return pc.wait_for(pc.drive / "opened.txt").read_text("utf-8")


def xlsolver(pc, *arguments, **options):
    return pc.run("cmd", "/c", "xlsolver.cmd", *arguments, cwd=pc.portable, **options)


def test_the_zip_is_small_and_has_its_licences(pc):
    assert pc.portable_zip.stat().st_size <= 60_000_000
    with zipfile.ZipFile(pc.portable_zip) as archive:
        names, licences = archive.namelist(), archive.read("xlsolver/Licences.txt").decode()
    for part in ("Python", "xlsolver", "xlwings", "pulp", "highspy", "numpy", "pandas", "pywin32"):
        assert f"===== {part.lower()}" in licences.lower()
    assert "win/i64/coin-license.txt" in licences
    assert not [name for name in names if re.search("site-packages/scipy|xlwings/pro/", name)]


def test_set_up_builds_a_workbook_in_documents_and_opens_it_and_can_be_undone(pc):
    addin = pc.home / "AppData/Roaming/Microsoft/Excel/XLSTART/xlwings.xlam"
    variable = ("reg", "query", r"HKCU\Environment", "/v", "XLSOLVER_PYTHON")
    mine = (pc.home / "Documents" / "TollLaut.xlsm").read_bytes()
    xlsolver(pc, "setup", "--undo")
    pc.run(*variable, status=1)
    assert not addin.exists()

    (pc.drive / "opened.txt").unlink(missing_ok=True)
    assert "Done." in pc.run("cmd", "/c", "Set up xlsolver.cmd", cwd=pc.portable)
    assert r"xlsolver\python\python.exe" in pc.run(*variable) and addin.exists()
    assert re.fullmatch(r"C:\\users\\planner\\Documents\\TollLaut \(\d\).xlsm", opened(pc))
    assert (pc.home / "Documents" / "TollLaut.xlsm").read_bytes() == mine


def test_set_up_from_inside_the_zip_says_to_unpack_it(pc):
    (alone := pc.home / "Temp" / "alone").mkdir()
    shutil.copy(pc.portable / "Set up xlsolver.cmd", alone)
    assert "Extract All" in pc.run("cmd", "/c", "Set up xlsolver.cmd", cwd=alone, status=1)


def test_with_store_python_another_program_copies_the_add_in(pc):
    """Wine diverts nothing, so this shows only that the way round works."""
    code = (
        "import shutil; from xlsolver.excel import install; shutil.copyfile = None; "
        r"c = install.Computer(app_data='C:\\Store & é', is_store_python=True); install.set_up(c)"
    )
    pc.run(pc.portable / "python" / "python.exe", "-c", code)
    assert (pc.drive / "Store & é/Microsoft/Excel/XLSTART/xlwings.xlam").read_bytes()[:2] == b"PK"


def test_the_launcher_solves_a_dropped_workbook_and_opens_the_report(pc):
    (folder := pc.home / "Rencana é 2027").mkdir()
    book = paper().put("Ports", "B4", 1200).save(folder / "Tol Laut.xlsx")
    (pc.drive / "opened.txt").unlink(missing_ok=True)
    pc.run("cmd", "/c", "call", "Solve a workbook.cmd", book, cwd=pc.portable)
    assert opened(pc) == pc.path(report := folder / "Tol Laut-plan.xlsx")
    assert solve(read_case(report)).costs.total == usd(1_035_968)


def test_worksheet_functions_through_xlwings_server(open_on_windows):
    book = open_on_windows()
    book.add("In km")
    routes = [[*row[:3], row[3] * 1.852, *row[4:]] for row in paper()["Routes"][1:]]
    headers = [header.removesuffix(" (NM)") for header in paper()["Routes"][0]]
    book.paste(Book().sheet("In km", headers, *routes))
    book.format("In km!D2:D28", '0" km"')
    cost, voyage, plan, in_km, bad = book.calculate(
        f"=XlsolverCost({TABLES})",
        f'=XlsolverVoyageCost("Ship 2","Route 2",{TABLES})',
        f'=XlsolverPlan({TABLES},"Opening fuel=repeating")',
        f"=XlsolverCost({TABLES.replace('Routes[#All]', 'In km!A:F')})",
        f"=XlsolverCost({TABLES.replace('Ships[#All]', 'Ships!Z9')})",
    )
    assert (cost, voyage, in_km) == (usd(PAPER_USD), usd(167_289), usd(PAPER_USD))
    assert len(plan) == 28 and plan[1][:3] == ("Route 1", "Ship 1", "Tanjung Perak")
    assert bad.startswith("#xlsolver: Ships")


def test_esc_stops_analyze_and_keeps_the_plan(open_on_windows):
    book = open_on_windows()
    book[book.makassar] = 1200
    book.session.meanwhile["Step 2"] = ESCAPE
    book.click("Analyze")
    assert any("Press Esc to stop." in str(line) for line in book.session.status_lines)
    assert book.total == usd(1_035_968) and "Analyze was stopped" in book.text("Problems")


def test_analyze_can_use_a_second_process(pc):
    code = (
        "from xlsolver.analysis import second_process as second, study;"
        "from xlsolver.excel.template import example;"
        "second.MANY_ROUTES, study.all_reasons, second.os.cpu_count = 1, None, lambda: 2;"
        "print(study.analyze(example('paper').case).next_best[3].total_usd)"
    )
    assert float(pc.run(pc.portable / "python" / "python.exe", "-c", code)) == usd(1_070_000)


@pytest.mark.parametrize("ours", [False, True])
def test_xlwings_does_not_look_for_excels_to_kill_when_a_click_ends(pc, ours):
    """Without us it runs tasklist, and then taskkill on what that lists."""
    spy = "import sys; sys.addaudithook(lambda e, a: e == 'subprocess.Popen' and print(a[1]))"
    code = f"{spy}; import xlwings.utils" + "; import xlsolver.excel" * ours
    assert ("tasklist" in pc.run(pc.portable / "python" / "python.exe", "-c", code)) != ours


def test_doctor_tries_everything_and_saves_a_report(pc):
    output = xlsolver(pc, "doctor", "--excel")
    for line in (
        "ok    CBC solves the example.",
        "ok    HiGHS solves the example.",
        "ok    The three worksheet functions work, and XlsolverCost gives 1,066,152.",
        "ok    A new price and Optimize give a total of 1,035,968.",
        "ok    A total shows as '1.035.968', and a speed as '7,3",
        "ok    Analyze works.",
        "ok    Export writes a report.",
    ):
        assert line in output
    report = (pc.home / "Documents" / "xlsolver doctor.txt").read_text("utf-8")
    assert "Excel 16.0" in report and "Writing took" in report and "planner" not in report


def test_the_readmes_commands(pc):
    """As printed, but with the slow tests left out, and with pip kept to downloaded wheels."""
    solve_it, test_it = re.findall(r"^py -m .*", (ROOT / "README.md").read_text("utf-8"), re.M)
    project = copy_project(pc.home / "xlsolver clone")
    assert (project / "workbook" / SHIPPED.name).exists()
    environment = {
        "WINEPATH": pc.path(pc.python.parent),
        "PYTEST_ADDOPTS": '-m "not slow" -q',
    }

    def typed(line):
        # Wine has no py launcher, and its cmd runs on past a failure before &&.
        outputs = [
            pc.run("cmd", "/c", script, cwd=project, more_environment=environment)
            for step in line.replace("py -m", "python -m").split(" && ")
            if (script := project / "typed.cmd").write_text(f"@{step}\r\n", "ascii")
        ]
        return outputs[-1]

    assert "1,066,152" in typed(solve_it)
    assert re.search(r"\d{3} passed", typed(test_it))
