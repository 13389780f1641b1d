"""A folder of CSV files, one a sheet -> grids. The examples and benchmark cases are kept so."""

import csv
import re
from pathlib import Path

from xlsolver.reading.grid import Cell, Grid

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e-?\d+)?")


def read_folder(folder: Path) -> list[Grid]:
    grids = []
    for path in sorted(folder.glob("*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            grids.append(Grid.of(path.stem, ([*map(_cell, row)] for row in csv.reader(file))))
    return grids


def _cell(text: str) -> Cell:
    return float(text) if _NUMBER.fullmatch(text) else text
