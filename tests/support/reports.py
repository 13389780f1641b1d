"""A case small enough to work out on paper, and a reader of the tables in a saved report."""

import re

import openpyxl

from tests.support.books import Book
from xlsolver.cli import main

_TAGS = re.compile(r"(row|first|total|faint)\d\d;")


def triangle():
    """One ship on A-B-C every 10 days, so a round trip is 0.7 of a week. Beta lies idle.

    It sails 30, 20 and 50 h, spends 10 h at each call, and waits 110 h at A. So it burns 15, 10 and
    25 MT at sea, and 6, 0.5 and 0.5 MT in port. All 57 MT are bought at A.
    """
    ships = ["Ship", "Capacity (TEU)", "Tank (MT)", "Operating cost (USD/h)", "Port fuel (MT/h)"]
    ports = ["Port", "Bunker price (USD/MT)", "Bunkering fee (USD)", "Port dues (USD)"]
    legs = ["Route", "From", "To", "Distance (NM)", "Load (TEU)", "Time limit (h)"]
    return (
        Book()
        .sheet("Ships", ships, ["Alpha", 100, 200, 50, 0.05], ["Beta", 120, 300, 80, None])
        .set("Ships", "Idle cost (USD/h)", 10, "Beta")
        .sheet(
            "Speeds",
            ["Ship", "Speed (kn)", "Fuel (MT/h)"],
            *(["Alpha", 10, 0.5], ["Alpha", 12.5, 1], ["Beta", 10, 0.6]),
        )
        .sheet("Ports", ports, ["A", 600, 100, 200], ["B", None, None, 50], ["C", 700, None, 50])
        .sheet(
            "Routes",
            legs,
            ["Loop", "A", "B", 300, 80, 40],
            ["Loop", "B", "C", 200, 60, 30],
            ["Loop", "C", "A", 500, 20, 45],
        )
        .sheet(
            "Demand",
            ["Route", "Origin", "Destination", "TEU", "Tariff (USD/TEU)"],
            *(["Loop", "A", "B", 20, 300], ["Loop", "A", "C", 60, 400]),
        )
        .sheet("Services", ["Route", "Frequency (days)"], ["Loop", 10])
        .sheet("Price steps", ["Price change"], [0], [0.1])
        .sheet(
            "Settings",
            ["Setting", "Value"],
            ["Opening fuel", "repeating"],
            ["Port service time (h)", 10],
            ["Delay penalty (USD/h)", 100],
            ["Holding cost (USD/MT/h)", 0.01],
            ["CO2 factor (t/MT)", 3],
            ["Carbon price (USD/t)", 10],
            ["Operating days per year", 350],
            ["Operator margin", 0.1],
            ["Optimality gap", 0],
        )
    )


def report(book, folder, command="analyze"):
    """The workbook that the command writes for these inputs."""
    out = folder / "report.xlsx"
    assert main([command, str(book.save(folder / "inputs.xlsx")), "--out", str(out)]) == 0
    return openpyxl.load_workbook(out, data_only=True)


def tables_on(sheet):
    """Each table by its title, as {header: the column's values}."""
    tables, rows = {}, list(sheet.iter_rows(values_only=True))
    for r, row in enumerate(rows):
        if _is_tagged(row):
            if not _is_tagged(rows[r - 1]):
                headers = [header and header.replace("\n", " ") for header in rows[r - 1]]
                table = tables[rows[r - 2][1] if r > 5 else ""] = {h: [] for h in headers if h}
            for header, value in zip(headers, row, strict=True):
                if header:
                    table[header].append(value)
    return tables


def _is_tagged(row):
    return isinstance(row[0], str) and _TAGS.match(row[0])
