"""One function a command. Those that need Excel's machinery import it when they run."""

import json
import os
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from xlsolver.analysis import study
from xlsolver.case.network import network_of
from xlsolver.optimize import planner
from xlsolver.plan.plan_warnings import plan_warnings
from xlsolver.problems import InputError, Problem
from xlsolver.reading.grid import is_read
from xlsolver.reading.reader import Reading, read
from xlsolver.reading.settings_sheet import split_overrides
from xlsolver.reading.xlsx_file import read_grids
from xlsolver.report.book import write_report
from xlsolver.report.render import summary
from xlsolver.report.render.as_json import plan_json, problems_json, study_json
from xlsolver.report.render.files import require_writable, whole_file
from xlsolver.report.run import Run, is_ours
from xlsolver.words import counted, listed


def tell(problems: Iterable[Problem]) -> None:
    for problem in problems:
        _progress(f"{problem.level}: {problem}")


def _progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def solve(args: Namespace) -> int:
    reading, out = _prepare(args)
    if args.write_model:
        from xlsolver.optimize.search.single import write_model

        _require_target(args.write_model, args.book, (".lp", ".mps"))
        with whole_file(args.write_model) as draft:
            write_model(network_of(reading.case), draft)
    plan = planner.solve(reading.case, method=args.method, progress=_progress)
    return _deliver(Run.of(plan, reading.problems, "Solve"), reading, out, args.json)


def analyze(args: Namespace) -> int:
    reading, out = _prepare(args)
    found = study.analyze(reading.case, _progress)
    return _deliver(Run.of(found, reading.problems, "Analyze"), reading, out, args.json)


def _prepare(args: Namespace) -> tuple[Reading, Path]:
    overrides = split_overrides(args.set) | ({"Solver": args.solver} if args.solver else {})
    reading = read(read_grids(args.book), overrides)
    tell(reading.problems)
    out = args.out or Path(f"{args.book.stem}-plan.xlsx")
    _require_target(out, args.book, (".xlsx",))
    return reading, out


def _require_target(path: Path, book: Path, suffixes: tuple[str, ...]) -> None:
    if path.exists() and path.samefile(book):
        raise InputError(Problem(f"{path} is the input workbook.", "Write to another file."))
    if path.suffix.lower() not in suffixes:
        fix = f"End its name with {listed(suffixes, 'or')}."
        raise InputError(Problem(f"{path} is not a kind of file we can write there.", fix))
    require_writable(path)


def _deliver(run: Run, reading: Reading, out: Path, as_json: bool) -> int:
    tell(plan_warnings(run.plan))
    write_report(out, run, reading.own_columns)
    if as_json:
        result = study_json(run.study) if run.study else plan_json(run.plan)
        print(json.dumps(result | {"problems": problems_json(run.problems)}))
    else:
        print(summary.study_text(run.study) if run.study else summary.plan_text(run.plan))
        print(f"Report: {out}")
    return 0


def check(args: Namespace) -> int:
    reading = read(read_grids(args.book))
    tell(reading.problems)
    case = reading.case
    sizes = (
        counted(len(case.ships), "ship"),
        counted(len(case.ports), "port"),
        counted(len({leg.route for leg in case.legs}), "route"),
        counted(len(case.legs), "leg"),
    )
    print(f"{args.book.name} is valid input: {listed(sizes)}.")
    return 0


def new(args: Namespace) -> int:
    from xlsolver.excel import template

    template.require_new(args.file)
    if args.source:
        grids = read_grids(args.source)
        reading = read(grids)
        tell(reading.problems)
        if own := [g.name for g in grids if not (is_read(g.name) or is_ours(g.name))]:
            what = f"Only the inputs are carried over, as values; not {listed(own)}."
            tell([Problem(what, f"Copy those from {args.source.name} if needed.", level="note")])
        contents = template.own_contents(reading, _progress)
    else:
        contents = template.example_contents("operations" if args.example else "paper")
    template.write_workbook(args.file, contents)
    print(f"Made {args.file}. {contents.facts['status']}")
    return 0


def setup(args: Namespace) -> int:
    from xlsolver.excel import install

    print(*(install.undo if args.undo else install.set_up)(install.Computer()), sep="\n")
    return 0


def doctor(args: Namespace) -> int:
    from xlsolver.excel.acceptance import try_the_button
    from xlsolver.excel.doctor import Finding, examine
    from xlsolver.excel.install import Computer

    def failed(finding: Finding) -> bool:
        print(finding, flush=True)
        return finding.verdict == "FAIL"

    computer = Computer()
    failures = [failed(finding) for finding in examine(computer)]
    if args.excel:
        failures.append(failed(try_the_button(computer)))
    return int(any(failures))


def open_book(args: Namespace) -> int:
    from xlsolver.excel.install import PYTHON_VARIABLE
    from xlsolver.excel.libreoffice import office

    if not args.book.is_file():
        raise InputError(
            Problem(f"There is no file {args.book}.", "Check the name and the folder.")
        )
    path = str(args.book.resolve())
    if sys.platform == "win32":
        os.environ[PYTHON_VARIABLE] = sys.executable  # this window may be older than set-up
        os.startfile(path)
    elif sys.platform == "darwin":
        subprocess.run(["open", path], check=True)
    else:
        office.open_for_planner(path)
    print(f"Opening {args.book.name}. Enable macros when asked.")
    return 0
