"""Whole commands on hard networks, against the single MILP and against another release.

    python -m benchmarks.speed [CASES] [--against XLSOLVER] [--only NAME ...]

CASES is a folder that holds cases as folders of CSV files, at any depth. A case that is not there
is generated. XLSOLVER is the command of another install. Prints a Markdown table.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

from xlsxwriter import Workbook

import xlsolver
from benchmarks.networks import generate
from xlsolver.reading.csv_folder import read_folder
from xlsolver.reading.grid import Grid

OURS = (sys.executable, "-m", "xlsolver")
SOLVED = ("net-40", "net-400", "sisters-40", "frequencies-100", "linerlib-euas", "all-terms-40")
ANALYZED = ("sisters-40", "classes-40", "net-400")
STAND_INS = {"linerlib-euas": "weekly-36", "pelni-year": "quotas-8"}
QUICK_S = 8  # a command quicker than this is run three times, and the middle one counts
PAIRS = 3  # of runs, ours and then the other release's
# Through a small parent, because a child inherits its parent's peak of memory.
MEASURE = (
    "import json, resource, subprocess, sys, time; started = time.perf_counter();"
    "result = json.loads(subprocess.run(sys.argv[1:], capture_output=True).stdout);"
    "print(json.dumps([time.perf_counter() - started,"
    "resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024, result]))"
)


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    search_s: float
    proven: bool
    gap: float
    total_usd: float | None


class Bench:
    def __init__(self, cases: Path | None, folder: Path, limit_s: float) -> None:
        self._cases, self._folder, self._limit_s = cases, folder, limit_s

    def book(self, name: str, without: Sequence[str] = ()) -> tuple[str, Path]:
        """What the case is called, and a workbook of it without the columns of these headers."""
        if found := next(self._cases.rglob(name), None) if self._cases else None:
            grids = read_folder(found)
        else:
            grids = generate(name := STAND_INS.get(name, name))
        _save(grids, path := self._folder / f"{name}{'-less' * bool(without)}.xlsx", without)
        return name, path

    def once(self, program: Sequence[str], action: str, book: Path, *options: str) -> Timing:
        command = [sys.executable, "-c", MEASURE, *program, action, str(book), "--json", *options]
        seconds, megabytes, result = json.loads(subprocess.check_output(command, cwd=self._folder))
        return Timing(
            seconds,
            megabytes,
            result.get("seconds", 0),
            result["status"] == "optimal",
            result.get("gap", 1),
            result.get("costs", {}).get("total"),
        )

    def run(self, program: Sequence[str], action: str, book: Path, *options: str) -> Timing:
        again = partial(self.once, program, action, book, *options)
        first = again()
        return first if first.seconds > QUICK_S else _middle([first, again(), again()])

    def against(self, other: str | None, action: str, book: Path) -> tuple[Timing, str]:
        """Our timing, and its ratio to another's. They take turns, as a machine's speed drifts."""
        if not other:
            return self.run(OURS, action, book), ""
        pairs = [
            (self.once(OURS, action, book), self.once([other], action, book)) for _ in range(PAIRS)
        ]
        ratios = sorted(_times_faster(*pair) for pair in pairs)
        ours, theirs = map(_middle, zip(*pairs, strict=True))
        spread = f"{ratios[0]:.1f} to {ratios[-1]:.1f}; {theirs.seconds:.1f} s"
        return ours, f"{median(ratios):.1f}x ({spread})"

    def single(self, book: Path, ours: Timing) -> str:
        """On HiGHS, which is the faster of the two included solvers on most of these."""
        options = (
            "--method",
            "single",
            "--solver",
            "highs",
            "--set",
            f"Time limit={self._limit_s}",
        )
        theirs = self.run(OURS, "solve", book, *options)
        if theirs.search_s < self._limit_s and theirs.proven:
            alone = theirs.search_s / ours.search_s
            return f"{_times_faster(ours, theirs):.1f}x; the search alone {alone:.0f}x"
        return f"over {self._limit_s / ours.seconds:.0f}x (unproven at {self._limit_s:g} s)"


def _save(grids: Sequence[Grid], path: Path, without: Sequence[str]) -> None:
    with Workbook(path) as book:
        for grid in grids:
            sheet = book.add_worksheet(grid.name)
            for r, cells in grid.rows.items():
                for c, cell in cells.items():
                    if not str(grid.get(0, c)).startswith(tuple(without)):
                        sheet.write(r, c, _number_if_it_is_one(cell))


def _number_if_it_is_one(cell: object) -> object:
    try:
        return float(cell) if isinstance(cell, str) else cell
    except ValueError:
        return cell


def _middle(timings: Sequence[Timing]) -> Timing:
    return sorted(timings, key=lambda timing: timing.seconds)[len(timings) // 2]


def _times_faster(ours: Timing, theirs: Timing) -> float:
    if (
        not ours.total_usd
        or not theirs.total_usd
        or abs(ours.total_usd / theirs.total_usd - 1) > 1e-4
    ):
        raise SystemExit(f"The totals differ: {ours.total_usd} and {theirs.total_usd}.")
    return theirs.seconds / ours.seconds


def speed_rows(bench: Bench, other: str | None, only: Sequence[str]) -> Iterator[Sequence[str]]:
    yield "work", "time", "memory", "against the other release", "against the single MILP"
    yield ("---",) * 5
    for action, names in (("solve", SOLVED), ("analyze", ANALYZED)):
        for name, book in (bench.book(name) for name in names if not only or name in only):
            ours, ratio = bench.against(other, action, book)
            yield (
                f"{action} {name}",
                f"{ours.seconds:.1f} s",
                f"{ours.megabytes:.0f} MB",
                ratio,
                bench.single(book, ours) if action == "solve" else "",
            )


def limit_rows(bench: Bench) -> Iterator[Sequence[str]]:
    yield "work", "time", "search alone", "proven gap", "compared"
    yield ("---",) * 5

    def row(work: str, timing: Timing, compared: str = "") -> Sequence[str]:
        return (
            work,
            f"{timing.seconds:.1f} s",
            f"{timing.search_s:.1f} s",
            f"{timing.gap:.3%}",
            compared,
        )

    for name, book in map(bench.book, ("all-terms-40", "linerlib-euas")):
        yield row(f"{name}, limit of 5 s", bench.run(OURS, "solve", book, "--set", "Time limit=5"))

    (name, book), (_, free) = bench.book("pelni-year"), bench.book("pelni-year", without=["Quota"])
    loose = ("--set", "Optimality gap=0.0005")
    ours, theirs = (bench.run(OURS, "solve", each, *loose) for each in (book, free))
    whole, search = ours.seconds / theirs.seconds, ours.search_s / theirs.search_s
    ratios = f"{whole:.1f}x as long as without quotas; the search alone {search:.1f}x"
    yield row(f"{name}, gap 0.05%", ours, ratios)
    ours = bench.run(OURS, "solve", book)
    yield row(name, ours, f"single MILP: {bench.single(book, ours)}")
    name, book = bench.book("quotas-40")
    yield row(
        f"{name} (ten quotas), gap 0.1%",
        bench.run(OURS, "solve", book, "--set", "Optimality gap=0.001"),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=Path)
    parser.add_argument("--against", metavar="XLSOLVER")
    parser.add_argument(
        "--only", nargs="+", default=[], help="cases, or 'limits' for the second table"
    )
    parser.add_argument("--limit", type=float, default=120, help="seconds for each single MILP")
    args = parser.parse_args()
    compileall.compile_dir(Path(xlsolver.__file__).parent, quiet=1)  # as installing it does
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.cases, Path(folder), args.limit)
        tables = [speed_rows(bench, args.against, args.only)]
        if not args.only or "limits" in args.only:
            tables.append(limit_rows(bench))
        for table in tables:
            print()
            for cells in table:
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
