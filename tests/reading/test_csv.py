"""A folder of CSV files, as Excel and other programs save them."""

import csv
import io
from pathlib import Path

import pytest

from tests.reading.test_files import refusal
from tests.support.books import paper
from xlsolver import read_case
from xlsolver.reading import csv_folder
from xlsolver.reading.book_file import read_book
from xlsolver.reading.reader import read


def book():
    return paper().rename("Dobo", "Dobo, Aré").sheet("Price steps", ["Price change"], [0.1], [-0.2])


def indonesian(number):
    return f"{number:,.10g}".translate(str.maketrans(",.", ".,"))


def saved(
    separator=",", encoding="utf-8", spell="{:.10g}".format, end="\r\n", name="{}.csv", top=""
):
    (folder := Path("data")).mkdir()
    for sheet, rows in book().items():
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator=end).writerows(
            [spell(cell) if isinstance(cell, float) else cell for cell in row] for row in rows
        )
        (folder / name.format(sheet)).write_bytes((top + text.getvalue()).encode(encoding))
    return folder


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"encoding": "utf-8-sig"},
        {"encoding": "cp1252"},
        {"encoding": "mac-roman", "end": "\r"},
        {"encoding": "utf-16", "separator": "\t", "name": "{}.txt"},
        {"encoding": "utf-16-be", "separator": "|"},
        {"separator": ";", "spell": indonesian},
        {"separator": ";", "spell": indonesian, "top": "sep=;\r\n"},
        {"separator": ";", "top": "PT Pelayaran, Jakarta, Indonesia, 2027, draft, rev, 2\n\n"},
        {"spell": "{:,.10g}".format},
        {"name": "Tol Laut - {}.CSV"},
    ],
)
def test_any_encoding_separator_and_decimal_mark(form):
    assert read_case(saved(**form)) == book().case()


def test_a_point_is_a_decimal_mark_in_a_file_with_commas():
    folder = saved()
    (folder / "Demand.csv").write_text(
        "Route,Origin,Destination,TEU\nRoute 1,Makassar,Tahuna,1.125"
    )
    assert read_case(folder).demand[0].teu == 1.125


def test_a_code_page_is_never_guessed_in_silence():
    notes = [
        p.what for p in read(read_book(saved(encoding="cp1252"))).problems if p.level == "note"
    ]
    assert notes[0] == "Ports.csv is not Unicode, and was read as Western European text."


def test_other_files_are_not_opened():
    folder = saved()
    for name in ("notes.csv", "._Ships.csv", "Ships.png"):
        (folder / name).write_bytes(b"\0\xff")
    assert read_case(folder) == book().case()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'Port,Bunker price\nTual,1300\n"Dobo,1400\nWeda,\n', "Ports!A3: This row of Ports.csv"),
        (b"PK\x03\x04\0\0", "Ports.csv is not a text file"),
        (b"Port;Harga\n\nTual;mahal\n", "Ports!B3: Bunker price (USD/MT) is 'mahal'"),
    ],
)
def test_a_bad_file_is_refused_with_its_row(content, message):
    folder = saved()
    (folder / "Ports.csv").write_bytes(content)
    assert message in refusal(folder)


def test_one_file_an_empty_folder_and_a_file_past_the_limit(monkeypatch):
    assert "There are no CSV files" in refusal(".")
    folder = saved()
    assert "Give the folder" in refusal(folder / "Ships.csv")
    monkeypatch.setattr(csv_folder, "MAX_FILE_MB", 0)
    assert "past the limit of 0 MB" in refusal(folder)
