"""A BOOK on disk -> grids."""

from pathlib import Path

from xlsolver.problems import InputError, Problem
from xlsolver.reading.csv_folder import SUFFIXES, read_folder
from xlsolver.reading.grid import Grid
from xlsolver.reading.xlsx_file import read_grids


def read_book(path: Path) -> list[Grid]:
    """A grid for every sheet of a workbook, or for every CSV file of a folder."""
    if path.is_dir():
        return read_folder(path)
    if path.suffix.lower() in SUFFIXES and path.is_file():
        what = f"{path.name} holds only one sheet."
        raise InputError(Problem(what, "Give the folder that has a CSV file for each sheet."))
    return read_grids(path)
