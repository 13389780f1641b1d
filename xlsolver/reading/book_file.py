"""A BOOK on disk -> grids."""

from pathlib import Path

from xlsolver.reading.csv_folder import read_folder
from xlsolver.reading.grid import Grid
from xlsolver.reading.xlsx_file import read_grids


def read_book(path: Path) -> list[Grid]:
    """A grid for every sheet of a workbook, or for every CSV file of a folder."""
    return read_folder(path) if path.is_dir() else read_grids(path)
