"""The command line's grammar. It is public: add to it, and never rename."""

from argparse import SUPPRESS, ArgumentParser
from importlib.metadata import version
from pathlib import Path
from typing import get_args

from xlsolver.case.settings import Method, SolverName

_BOOK = "an .xlsx or .xlsm workbook, or a folder of CSV files"
_DEBUG = "show timings, and the traceback of a fault"


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="xlsolver",
        description="Choose ships, speeds and bunkering for liner routes, from a workbook.",
        epilog="Exit status: 0 a plan, 2 bad input, 3 no plan exists, 1 anything else.",
    )
    main.add_argument("--version", action="version", version=f"xlsolver {version('xlsolver')}")
    main.add_argument("--debug", action="store_true", help=_DEBUG)
    commands = main.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, help: str, book: bool = True, function: str = "") -> ArgumentParser:
        sub = commands.add_parser(name, help=help, description=help, allow_abbrev=False)
        sub.set_defaults(command=function or name)
        sub.add_argument("--debug", action="store_true", default=SUPPRESS, help=_DEBUG)
        if book:
            sub.add_argument("book", type=Path, metavar="BOOK", help=_BOOK)
        return sub

    solve = command("solve", "find the cheapest plan and write a report")
    analyze = command("analyze", "also compare it with the baseline, other prices and scenarios")
    for sub in (solve, analyze):
        sub.add_argument("--out", type=Path, metavar="FILE", help="default: ./<BOOK>-plan.xlsx")
        sub.add_argument("--json", action="store_true", help="print the result as one JSON object")
        sub.add_argument("--open", action="store_true", help="open the report afterwards")
        sub.add_argument("--solver", choices=get_args(SolverName), help="default: the setting")
        sub.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="SETTING=VALUE",
            help="override a setting; may be repeated",
        )
    solve.add_argument("--method", choices=get_args(Method), help="default: the setting")
    solve.add_argument(
        "--write-model", type=Path, metavar="FILE", help="save the single MILP as .lp or .mps"
    )

    command("check", "list a workbook's problems without solving it")

    new = command("new", "make a macro workbook; it never overwrites", book=False)
    new.add_argument("file", type=Path, metavar="FILE.xlsm")
    source = new.add_mutually_exclusive_group()
    source.add_argument("--from", dest="source", type=Path, metavar="BOOK", help="with its inputs")
    source.add_argument("--example", action="store_true", help="a year's plan, in rupiah")

    setup = command("setup", "connect Excel to this Python", book=False)
    then = setup.add_mutually_exclusive_group()
    then.add_argument("--undo", action="store_true", help="put things back as they were")
    then.add_argument("--open", action="store_true", help="also open a new workbook in Documents")
    doctor = command("doctor", "check the installation", book=False)
    doctor.add_argument(
        "--excel", action="store_true", help="also try the buttons and functions, and save a report"
    )
    opener = command("open", "open a workbook so that its buttons work", False, "open_book")
    opener.add_argument("book", type=Path, metavar="BOOK", help="an .xlsm workbook")
    return main
