"""One function a command. Those that need Excel's machinery import it when they run."""

import json
import re
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from xlsolver import log
from xlsolver.analysis import study
from xlsolver.case.resolve import network_of
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.solvers.clock import Progress
from xlsolver.problems import InputError, Problem
from xlsolver.reading.book_file import read_book
from xlsolver.reading.reader import Reading, read
from xlsolver.reading.settings_sheet import split_overrides
from xlsolver.report.book import write_report
from xlsolver.report.render import summary
from xlsolver.report.render.as_json import plan_json, problems_json, study_json
from xlsolver.report.render.files import require_writable, unused_name, whole_file
from xlsolver.report.run import Run
from xlsolver.words import counted, listed

REPEAT_PROGRESS_S = 10


def tell(problems: Iterable[Problem]) -> None:
    for problem in problems:
        _progress(f"{problem.level}: {problem}")


def _progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _news() -> Progress:
    """Progress for a terminal. A line that has changed only in its seconds is seldom repeated."""
    said, said_at = "", 0.0

    def say(line: str) -> None:
        nonlocal said, said_at
        gist = re.sub(r" \(\d+ s\)$", "", line)
        if gist != said or time.monotonic() - said_at > REPEAT_PROGRESS_S:
            said, said_at = gist, time.monotonic()
            _progress(line)

    return say


@contextmanager
def _stopped_by_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Yields `should_stop`. The first Ctrl+C keeps the best plan so far, and a second gives up."""
    stop = threading.Event()

    def on_ctrl_c(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    is_free = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if listening := is_free and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        with log.timed("Solving"):
            yield stop.is_set
    finally:
        if listening:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def solve(args: Namespace) -> int:
    reading, out = _prepare(args)
    if args.write_model:
        from xlsolver.optimize.search.single import write_model

        _require_target(args.write_model, args.book, (".lp", ".mps"))
        with whole_file(args.write_model) as draft:
            write_model(network_of(reading.case), draft)
    with _stopped_by_ctrl_c() as should_stop:
        plan = Planner(reading.case, _news(), should_stop).solve(reading.case, args.method)
    return _deliver(Run.of(plan, reading.problems, "Solve"), reading, out, args)


def analyze(args: Namespace) -> int:
    reading, out = _prepare(args)
    with _stopped_by_ctrl_c() as should_stop:
        analysis = study.analyze(reading.case, _news(), should_stop)
    return _deliver(Run.of(analysis, reading.problems, "Analyze"), reading, out, args)


def _prepare(args: Namespace) -> tuple[Reading, Path]:
    overrides = split_overrides(args.set) | ({"Solver": args.solver} if args.solver else {})
    with log.timed("Reading"):
        reading = read(read_book(args.book), overrides)
    tell(reading.problems)
    stem = args.book.resolve().name if args.book.is_dir() else args.book.stem
    out = args.out or Path(f"{stem}-plan.xlsx")
    _require_target(out, args.book, (".xlsx",))
    return reading, out


def _require_target(path: Path, book: Path, suffixes: tuple[str, ...]) -> None:
    if path.exists() and path.samefile(book):
        raise InputError(Problem(f"{path} is the input workbook.", "Write to another file."))
    if path.suffix.lower() not in suffixes:
        fix = f"End its name with {listed(suffixes, 'or')}."
        raise InputError(Problem(f"{path} is not a kind of file we can write there.", fix))
    require_writable(path)


def _deliver(run: Run, reading: Reading, out: Path, args: Namespace) -> int:
    tell(problem for problem in run.problems if problem not in reading.problems)
    with log.timed("Writing"):
        write_report(out, run, reading.own_columns)
    if args.json:
        result = study_json(run.study) if run.study else plan_json(run.plan)
        print(json.dumps(result | {"problems": problems_json(run.problems)}))
    else:
        print(summary.study_text(run.study) if run.study else summary.plan_text(run.plan))
        print(f"Report: {out}")
    if args.open:
        _open(out)
    return 0


def check(args: Namespace) -> int:
    reading = read(read_book(args.book))
    tell(reading.problems)
    case = reading.case
    sizes = (
        counted(len(case.ships), "ship"),
        counted(len(case.ports), "port"),
        counted(len({leg.route for leg in case.legs}), "route"),
        counted(len(case.legs), "leg"),
    )
    print(f"{args.book.resolve().name} is valid input: {listed(sizes)}.")
    return 0


def new(args: Namespace) -> int:
    from xlsolver.excel import template, upgrade

    template.require_new(args.file)
    if args.source:
        grids = read_book(args.source)
        reading = read(grids)
        notes = upgrade.left_behind(grids, reading, args.source.resolve().name)
        tell([*reading.problems, *notes])
        contents = template.own_contents(reading, _news(), notes)
    elif args.example:
        contents = template.example_contents("year", template.analysed_example("year", _news()))
    else:
        contents = template.example_contents("paper")
    template.write_workbook(args.file, contents)
    print(f"Made {args.file}. {contents.facts['status']}")
    return 0


def setup(args: Namespace) -> int:
    from xlsolver.excel import desktop, install, template

    print(*(install.undo if args.undo else install.set_up)(install.Computer()), sep="\n")
    if args.open:
        # Built here, because Excel blocks the macros of a workbook that was downloaded.
        path = unused_name(desktop.documents_folder() / "TollLaut.xlsm")
        template.write_workbook(path, template.example_contents("paper"))
        print(f"Made {path}. Enable macros when asked.", flush=True)
        desktop.open_workbook(path)
    return 0


def doctor(args: Namespace) -> int:
    from xlsolver.excel.doctor import examine, save_report
    from xlsolver.excel.install import Computer
    from xlsolver.excel.trial_run import try_the_workbook

    computer, findings = Computer(), []
    for finding in chain(examine(computer), try_the_workbook(computer) if args.excel else ()):
        print(finding, flush=True)
        findings.append(finding)
    if args.excel:
        print(f"A report to send us is in {save_report(findings)}.")
    return int(any(finding.verdict == "FAIL" for finding in findings))


def open_book(args: Namespace) -> int:
    if not args.book.is_file():
        raise InputError(
            Problem(f"There is no file {args.book}.", "Check the name and the folder.")
        )
    _open(args.book)
    print(f"Opening {args.book.name}. Enable macros when asked.")
    return 0


def _open(path: Path) -> None:
    from xlsolver.excel.desktop import open_workbook

    open_workbook(path)
