"""A real mouse click on each button, in a LibreOffice window opened by `xlsolver open`."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.support.books import PAPER_USD, example, run, usd
from tests.support.open_book import OpenBook
from tests.support.tools import SHIPPED
from xlsolver.excel import trial_run
from xlsolver.excel.libreoffice import office
from xlsolver.excel.stopping import Turn

pytestmark = [pytest.mark.needs("libreoffice"), pytest.mark.needs("screen")]


def xdotool(*arguments):
    result = subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True)
    return result.stdout.split()


def wait_for(condition, what):
    for _ in range(900):
        with suppress(Exception):  # LibreOffice is still starting, or busy
            if found := condition():
                return found
        time.sleep(0.1)
    if shutil.which("import"):
        subprocess.run(["import", "-window", "root", "screen.png"])
    pytest.fail(f"Gave up waiting for {what}; see {Path('screen.png').resolve()}")


def click(book, caption, sheet="Dashboard"):
    controller = book.document.CurrentController
    book.go_to(sheet)
    [button] = [
        s.Control
        for s in book.sheet(sheet).DrawPage
        if getattr(s, "Control", None) and s.Control.Label == caption
    ]
    context = controller.getControl(button).getAccessibleContext()
    corner, size = wait_for(context.getLocationOnScreen, "the button"), context.getSize()
    xdotool(
        "mousemove",
        corner.X + size.Width // 2,
        corner.Y + size.Height // 2,
        "sleep",
        0.3,
        "click",
        1,
    )
    wait_for(lambda: f"| {caption} |" in last_run(book) and book.xw.app.screen_updating, "results")
    wait_for(lambda: is_idle(book), "the run to end")


def last_run(book):
    return next(line for line in book.text("Changes").splitlines() if line.startswith("20"))


def is_idle(book):
    with Turn(book.xw).taken() as should_stop:
        return should_stop is not None


@pytest.fixture
def screen(monkeypatch):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        monkeypatch.setenv("SAL_USE_VCLPLUGIN", "gen")
        yield
        server.terminate()


@pytest.fixture
def book(screen, tmp_path, monkeypatch, capsys):
    started, start = [], office.start
    monkeypatch.setattr(office, "start", lambda *args: started.append(start(*args)))
    monkeypatch.setenv("HOME", str(tmp_path))
    path = shutil.copy(SHIPPED, tmp_path / "Tol Laut é.xlsm")
    assert run(capsys, "open", path)[0] == 0
    [(process, pipe)] = started
    try:
        desktop = office.connect(pipe)
        [question] = wait_for(
            lambda: xdotool("search", "--onlyvisible", "--name", "Security Warning"),
            "the question about macros",
        )
        time.sleep(1)
        xdotool("windowfocus", question, "key", "alt+e")
        wait_for(lambda: desktop.CurrentComponent.CurrentController.ActiveSheet, "the workbook")
        book = OpenBook(desktop.CurrentComponent)
        book.document.CurrentController.Frame.ContainerWindow.setPosSize(0, 0, 1400, 1000, 15)
        time.sleep(2)
        yield book
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_each_button_with_the_mouse(book, tmp_path):
    assert book.total == usd(PAPER_USD) and book.warning == ""
    book[book.makassar] = 1200
    assert book.warning.startswith("OUT OF DATE")

    click(book, "Optimize", "Ports")
    assert book.total == usd(1_035_968) and book.warning == "" and book.active == "Ports"
    assert "1,035,968" in book["Ports!B1"]
    book.go_to("Dashboard")
    assert book["Comparison!B3"].startswith("OUT OF DATE")
    # Only a chart that is on screen keeps a copy of its data, which could fall a run behind.
    assert book.chart("Dashboard", "fuel chart")[0][:4] == pytest.approx(
        [2.8, 21.4, 3.6, 84.5], abs=0.1
    )
    book["xlsolver_route"] = "Route 2"
    wait_for(
        lambda: round(book.chart("Dashboard", "fuel chart")[0][1]) == 32, "the chart of Route 2"
    )

    click(book, "Analyze")
    assert book["Comparison!B3"] == "" and "Cash that recurs" in book.text("Dashboard")

    click(book, "Export")
    [export] = tmp_path.glob("Tol Laut é-plan*.xlsx")
    assert export.name in book.status


def test_a_dated_year_from_the_macro_in_a_python_of_its_own(capsys):
    """Its fuel orders need pandas, which that Python does not load at the start."""
    run(
        capsys, "new", "year.xlsm", "--from", example("year").setting("Optimality gap", 0.01).save()
    )
    with office.scratch(Path("year.xlsm")) as opened:
        book = OpenBook(opened.api)
        book["Fuel orders!B7"] = "overtyped"
        trial_run.click(opened, "Optimize")
        assert book.status.startswith("Plan found") and "overtyped" not in book.text("Fuel orders")


def test_doctor_runs_the_macros(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    status, out, _ = run(capsys, "doctor", "--excel")
    assert status == 0 and "ok    A new price and Optimize give a total of 1,035,968." in out
    assert "Export writes a report" in (tmp_path / "xlsolver doctor.txt").read_text("utf-8")
