"""How much faster the decomposed method is than the single MILP. Prints a Markdown table.

    python -m benchmarks.speed [CASES]

CASES is a folder of cases, each a folder of CSV files. A case that is not there is generated.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from xlsxwriter import Workbook

from benchmarks import click
from benchmarks.networks import generate
from xlsolver import Case, SolverError, solve
from xlsolver.case.case import with_settings
from xlsolver.excel import template
from xlsolver.excel.libreoffice import bridge
from xlsolver.reading.csv_folder import read_folder
from xlsolver.reading.grid import Grid
from xlsolver.reading.reader import read

SOLVERS = ("highs", "cbc")
REPEATS = 3


@dataclass(frozen=True)
class Timing:
    seconds: float
    solver: str
    total_usd: float | None  # None if it was cut off unproven


def timed(case: Case, solver: str, single: bool, limit_s: float) -> Timing:
    case, started = with_settings(case, solver=solver, time_limit_s=limit_s), time.perf_counter()
    try:
        plan = solve(case, method="single" if single else "decomposed")
        total_usd = plan.costs.total if plan.status == "optimal" else None
    except SolverError:
        total_usd = None
    seconds = time.perf_counter() - started
    return Timing(seconds if total_usd else min(seconds, limit_s), solver, total_usd)


def faster_single(case: Case, limit_s: float) -> Timing:
    """The second solver runs only as long as it could still win."""
    first = timed(case, SOLVERS[0], True, limit_s)
    second = timed(case, SOLVERS[1], True, first.seconds)
    return second if second.total_usd and second.seconds < first.seconds else first


def command(grids: list[Grid], folder: Path, *options: str) -> tuple[float, float]:
    """The whole command's seconds, and its peak memory in MB."""
    with Workbook(folder / "case.xlsx") as book:
        for grid in grids:
            sheet = book.add_worksheet(grid.name)
            for r, cells in grid.rows.items():
                for c, cell in cells.items():
                    sheet.write(r, c, cell)
    # Through a small parent, as a child inherits its parent's memory peak.
    measure = (
        "import resource, subprocess, sys, time; started = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(time.perf_counter() - started,"
        "resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    ours = [sys.executable, "-m", "xlsolver", "solve", "case.xlsx", *options]
    output = subprocess.check_output([sys.executable, "-c", measure, *ours], cwd=folder)
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes


def rows(cases: Path | None, limit_s: float, folder: Path) -> Iterator[tuple[str, ...]]:
    def grids(name: str) -> list[Grid]:
        return read_folder(cases / name) if cases and (cases / name).is_dir() else generate(name)

    def median_command(name: str) -> tuple[float, float]:
        return sorted(command(grids(name), folder, "--solver", "cbc") for _ in range(REPEATS))[1]

    weekly = "linerlib-pacific" if cases and (cases / "linerlib-pacific").is_dir() else "weekly-18"
    singles = {}
    for name in ("net-40", "net-100", "terms-40", weekly):
        case = read(grids(name)).case
        ours = [timed(case, "cbc", False, limit_s) for _ in range(REPEATS)]
        singles[name] = single = faster_single(case, limit_s)
        total_usd, seconds = ours[0].total_usd, median(timing.seconds for timing in ours)
        if (
            not total_usd
            or abs((single.total_usd or total_usd) / total_usd - 1) > case.settings.gap
        ):
            raise SystemExit(f"{name}: the methods disagree: {total_usd}, {single.total_usd}")
        over = "" if single.total_usd else "over "
        against = f"{over}{single.seconds:.1f} s, single MILP on {single.solver}"
        ratio = f"{over}{single.seconds / seconds:,.0f}x faster"
        yield f"{name}, case to plan", f"{seconds:.2f} s", against, ratio

    small_s, _ = median_command("net-40")
    options = ("--method", "single", "--solver", singles["net-40"].solver)
    single_s, _ = command(grids("net-40"), folder, *options)
    against = f"{single_s:.1f} s with --method single"
    yield "net-40, whole command", f"{small_s:.2f} s", against, f"{single_s / small_s:.0f}x faster"
    large_s, megabytes = median_command("net-400")
    measured, ratio = f"{large_s:.1f} s, {megabytes:.0f} MB", f"{large_s / small_s:.1f}x as long"
    yield "net-400, whole command", measured, "net-40's", ratio

    if problem := bridge.obstacle():
        print(f"The button was not timed. {problem}", file=sys.stderr)
        return
    click_s, start_s = click.click_and_import_s(folder)
    against = f"{start_s:.2f} s to start Python with xlwings, pandas and PuLP"
    yield (
        "paper, click to results",
        f"{click_s:.2f} s",
        against,
        f"{click_s / start_s:.1f}x as long",
    )
    few, many = (
        click.calls_for_optimize(reading, folder)
        for reading in (template.example("paper"), read(grids("net-100")))
    )
    yield "net-100, xlwings calls", str(many), f"{few} for the paper's case", f"{many / few:.2f}x"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=Path)
    parser.add_argument("--limit", type=float, default=180, help="seconds for each single MILP")
    args = parser.parse_args()
    compileall.compile_dir(template.HERE.parent, quiet=1)  # as installing it does
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}\n")
    print("| work | measured | against | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(args.cases, args.limit, Path(folder)):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
