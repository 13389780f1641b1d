"""Cell values as Excel for Windows gives and takes them, quirks included.

LibreOffice is plainer than Excel. Left so, it would pass code that fails on a planner's PC.
"""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from xlsolver.excel.raw_values import EPOCH, WINDOWS_ERRORS, day_number

# com.sun.star.util.NumberFormat
DATE, CURRENCY, LOGICAL = 2, 8, 1024
ERROR_CODES = {text: code for code, text in WINDOWS_ERRORS.items()}
_NUMBER = re.compile(r" *[-+]?(\d{1,3}(,\d{3})+|\d*)\.?\d+([eE][-+]?\d+)?%? *")
_DAY = re.compile(r"(1[0-2]|0?[1-9])[-/](2[0-8]|1\d|0?[1-9])")
_STRING_OR_SEPARATOR = re.compile(r'"[^"]*"|\'[^\']*\'|[!,]')


def delivered(number: float, format_type: int) -> object:
    """What Excel hands over for a number, given the kind of its cell's format."""
    if format_type & LOGICAL:
        return bool(number)
    if format_type & DATE:
        return EPOCH + timedelta(seconds=round(number * 86_400))
    if format_type & CURRENCY:
        return round(Decimal(repr(number)), 4)
    return number


def entered(value: Any) -> tuple[str | float, int]:
    """What Excel stores for a value that is not a formula, and the kind of format it sets."""
    if isinstance(value, bool):
        return float(value), LOGICAL
    if isinstance(value, datetime):
        return day_number(value), DATE
    if not isinstance(value, str):
        return "" if value is None else float(value), 0
    if value.startswith("'"):
        return value[1:], 0
    if value.upper() in ("TRUE", "FALSE"):
        return entered(value.upper() == "TRUE")
    if _NUMBER.fullmatch(value):
        return float(value.replace(",", "").strip(" %")) / (100 if "%" in value else 1), 0
    if day := _DAY.fullmatch(value):
        return entered(datetime(datetime.now().year, int(day[1]), int(day[2])))
    return value, 0


def is_formula(value: object) -> bool:
    return isinstance(value, str) and value.startswith("=")


def in_office_grammar(formula: str) -> str:
    return _STRING_OR_SEPARATOR.sub(lambda m: {"!": ".", ",": ";"}.get(m[0], m[0]), formula)
