"""Follow advice as a planner would: read its words, and type into the cell that it names."""

import re

import openpyxl
import pytest

from xlsolver import NoPlanError

NUMBER = r"(\d[\d,]*(?:\.\d+)?)"
VERB = "(?:[Rr]aise|[Ll]ower|[Cc]ut|[Cc]lear|[Ss]et)"
TITLE = rf"{VERB}(?: its| the)? ([A-Z].*?)(?: of| at| from| to| pinned|$)"


def refusal(book):
    with pytest.raises(NoPlanError) as error:
        book.plan()
    return error.value.problems


def ways_out(problem):
    """Each change that a message offers, with its cell. The first is the one it leads with."""
    first, *others = problem.fix.split(" Or ")
    others = [re.fullmatch(r"(.*) \((.*)\)\.", text).groups() for text in others]
    return [(first.split(". ")[0].removesuffix("."), problem.where), *others]


def follow(book, advice, where, short_by=0.0):
    """`short_by` stops that far short of a figure."""
    sheet, _, address = where.partition("!")
    for clause in advice.split(", and "):
        if "a Bunker price" in clause:
            title, value = "Bunker price", 1000
        else:
            title, value = re.search(TITLE, clause)[1], _value(clause, short_by)
        if sheet == "Settings":
            known = [row[0] for row in book[sheet] if _is_titled(row[0], title)]
            book.setting(known[0] if known else title, value)
            continue
        row, column = openpyxl.utils.coordinate_to_tuple(address)
        header = next((text for text in book[sheet][0] if _is_titled(text, title)), None)
        if header and ", and " not in advice:
            assert book[sheet][0][column - 1] == header, f"{where} is not the cell for: {advice}"
        typed = book[sheet][row - 1]

        def is_meant(other, typed=typed, title=title, value=value):
            too_heavy = title == "Load" and other[0] == typed[0] and other[4] > value
            return other is typed or too_heavy

        book.set(sheet, header or title, value, is_meant)
    return book


def _is_titled(header, title):
    return header.split(" (")[0] == title


def _value(clause, short_by):
    if re.match("[Cc]lear", clause):
        return None
    if not (found := re.search(rf"\(type {NUMBER}", clause) or re.search(rf" to {NUMBER}", clause)):
        return clause.rpartition(" to ")[2]
    number = float(found[1].replace(",", ""))
    number += short_by if re.search("[Ll]ower", clause) else -short_by
    return number / 100 if clause.endswith("%") else round(number, 6)
