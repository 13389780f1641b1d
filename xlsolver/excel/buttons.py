"""What the workbook's three buttons run. Nothing raised here ever reaches the planner."""

import sys
from collections.abc import Callable
from contextlib import suppress

import xlwings as xw

from xlsolver import log
from xlsolver.excel.actions import Actions
from xlsolver.excel.stopping import Turn
from xlsolver.problems import XlsolverError, unexpected

ALERTED_PROBLEMS = 3


def optimize() -> None:
    _click(Actions.optimize)


def analyze() -> None:
    _click(Actions.analyze)


def export() -> None:
    _click(Actions.export)


def _click(action: Callable[[Actions], None]) -> None:
    with log.kept(f"The {action.__name__} button"):
        try:
            book = _caller()
        except Exception as error:
            log.record_fault(error)
            # The add-in shows this in a message box.
            sys.exit(
                "xlsolver could not reach the workbook. Finish editing any cell, take any '=' "
                f"out of the file's name, and click again. The details are in {log.WHERE}."
            )
        try:
            _take_turn(book, action)
        except Exception as error:
            # The workbook cannot say it, so a message box does.
            problems = error.problems if isinstance(error, XlsolverError) else [unexpected(error)]
            text = "\n\n".join(map(str, problems[:ALERTED_PROBLEMS]))
            log.logger.info("Message box: %s", text)
            with suppress(Exception):
                book.app.alert(text, "xlsolver", mode="critical")


def _caller() -> xw.Book:
    """By name: a Mac finds it by position, which opening or closing another would shift."""
    book = xw.Book.caller()
    by_name: xw.Book = book.app.books[book.name]
    return by_name


def _take_turn(book: xw.Book, action: Callable[[Actions], None]) -> None:
    turn = Turn(book)
    with turn.taken() as should_stop:
        if should_stop is None:
            turn.ask_to_stop()
            return
        try:
            Actions(book, should_stop).run(action)
        finally:
            with suppress(Exception):
                book.app.status_bar = False
