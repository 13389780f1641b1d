"""The Optimize button in LibreOffice: how long it takes, and how many xlwings calls it makes.

python -m benchmarks.click
"""

import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from types import FrameType

import xlsolver
from benchmarks.networks import generate
from xlsolver.excel import buttons, template
from xlsolver.excel.libreoffice import bridge, office
from xlsolver.excel.trial_run import TOTAL_CELL, makassar_price
from xlsolver.reading.reader import Reading, read

REPEATS = 9


def xlwings_calls(action: Callable[[], None]) -> int:
    """Calls from our code into xlwings: in Excel, each is at least one round trip."""
    calls = 0

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls
        if event == "call" and frame.f_back and _module(frame).startswith("xlwings"):
            caller = _module(frame.f_back)
            calls += caller.startswith("xlsolver") and "libreoffice" not in caller

    sys.setprofile(count)
    try:
        action()
    finally:
        sys.setprofile(None)
    return calls


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def calls_for_optimize(reading: Reading, folder: Path) -> int:
    """The second click, since the first may also lay out the run log afresh."""
    path = folder / f"calls-{len(reading.case.legs)}.xlsm"
    template.write_workbook(path, template.own_contents(reading, lambda line: None))
    with office.scratch(path) as book:
        book.set_mock_caller()
        buttons.optimize()
        return xlwings_calls(buttons.optimize)


def click_and_import_s(folder: Path) -> tuple[float, float]:
    """Medians: from running the macro until the new total is on screen; and a bare start."""
    compileall.compile_dir(Path(xlsolver.__file__).parent, quiet=1)  # as pip does on installing
    path = folder / "click.xlsm"
    template.write_workbook(path, template.example_contents("paper"))
    clicks, starts = [], []
    with office.scratch(path) as book:
        total = book.sheets["Costs"].api.getCellRangeByName(TOTAL_CELL)
        for repeat in range(REPEATS):
            makassar_price(book).raw_value = 1_200.0 - 10 * repeat
            before, started = total.getValue(), time.perf_counter()
            book.macro("Optimize")()
            while total.getValue() == before or not book.app.screen_updating:
                if time.perf_counter() - started > 60:
                    raise TimeoutError("the button gave no result")
                time.sleep(0.03)
            clicks.append(time.perf_counter() - started)
            time.sleep(1)  # for that Python to exit

            started = time.perf_counter()
            subprocess.run([sys.executable, "-c", "import xlwings, pandas, pulp"], check=True)
            starts.append(time.perf_counter() - started)
    return median(clicks), median(starts)


def main() -> None:
    if problem := bridge.obstacle():
        sys.exit(str(problem))
    with tempfile.TemporaryDirectory() as name:
        click_s, start_s = click_and_import_s(folder := Path(name))
        print(f"A click on the paper's case: {click_s:.2f} s")
        print(f"Starting Python with xlwings, pandas and PuLP: {start_s:.2f} s")
        print(f"Ratio: {click_s / start_s:.2f}x", flush=True)
        for label, reading in (
            ("the paper's case", template.example("paper")),
            ("net-100", read(generate("net-100"))),
        ):
            print(f"Calls to xlwings for {label}: {calls_for_optimize(reading, folder)}")


if __name__ == "__main__":
    main()
