"""What a cell's number format says about its value: a date, a percentage or a unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

_PIECE = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<elapsed>[hms]+)\]|\[[^\]]*\]|(?P<digits>general|[0#?][0#?,.]*(?:e[-+]0+)?)|(?P<bare>.)",
    re.IGNORECASE | re.DOTALL,
)
_FRACTION_OF_A_SECOND = re.compile(r"s\.0+", re.IGNORECASE)


@dataclass(frozen=True)
class NumberFormat:
    is_date: bool = False  # or a time
    is_percent: bool = False
    words: str = ""  # shown around the digits, such as "Rp /L"
    divisor: int = 1  # each comma after the digits shows the value in thousands


GENERAL = NumberFormat()


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    """Only the section for positive numbers counts."""
    words, bare, digits, elapsed = "", "", "", False
    for piece in _PIECE.finditer(_FRACTION_OF_A_SECOND.sub("s", code)):
        if piece["bare"] == ";":
            break
        elapsed |= bool(piece["elapsed"])
        digits += piece["digits"] or ""
        bare += piece["bare"] or ""
        shown = piece["quoted"] or piece["escaped"] or piece["currency"] or piece["bare"] or ""
        words += " " if piece["digits"] else shown
    # With digits it is a number, though other programs leave the M of '0.0 NM' unquoted.
    if elapsed or (not digits and re.search("[dmyhs]", bare, re.IGNORECASE)):
        return NumberFormat(is_date=True)
    if "%" in bare:
        return NumberFormat(is_percent=True)
    commas = len(digits) - len(digits.rstrip(","))
    words = " ".join(words.replace(",-", "").strip(" @+-,.()").split())
    return NumberFormat(words=words, divisor=1000**commas) if words else GENERAL
