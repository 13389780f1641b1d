"""One raw cell -> the value its column wants, or a refusal that says what to do."""

import math
from dataclasses import dataclass
from datetime import date

from xlsolver.case.columns import Column, Kind
from xlsolver.reading import dates, numerals
from xlsolver.reading.grid import Cell, DateValue, ErrorValue, UnsavedFormula
from xlsolver.reading.numerals import DecimalMark, Numeral
from xlsolver.reading.units import Unit
from xlsolver.words import figure, fold, listed, suggestion, tidy

MAX_NAME_LENGTH = 200
DASHES = ("-", "\u2013", "\u2014")
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
_YES_NO = {
    **dict.fromkeys(("yes", "y", "ya", "true", "on", "1"), True),
    **dict.fromkeys(("no", "n", "tidak", "false", "off", "0"), False),
}
_SYNONYMS = {
    "optimise": "optimize",
    "adaptif": "adaptive",
    "segmen": "segment",
    "statis": "static",
    "berulang": "repeating",
}

Value = str | float | bool | date | None


class Refusal(Exception):
    """Carries what is wrong with a cell, and what to do."""


def name_text(cell: Cell | None) -> str | None:
    """A cell as a name: ship 1 is the same ship as a number and as text."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return tidy(cell) if isinstance(cell, str) else None


def name_key(cell: Cell | None) -> str:
    return fold(name_text(cell) or "")


@dataclass(frozen=True)
class CellReader:
    """Reads cells by the conventions of one workbook."""

    marks: frozenset[DecimalMark]  # the decimal marks that its other cells prove
    idr_per_usd: float | None = None
    density_mt_kl: float = math.nan

    def value(self, cell: Cell | None, column: Column, unit: Unit, may_be_blank: bool) -> Value:
        if column.kind is Kind.TEXT:
            return name_text(cell) or None
        is_date = column.kind is Kind.DATE and isinstance(cell, DateValue)
        text = cell.text if is_date and isinstance(cell, DateValue) else self._text(cell, column)
        if not text or text in DASHES:
            if may_be_blank:
                return None
            raise Refusal(f"{column.header} is missing.", "Fill it in, or delete the row.")
        if column.kind is Kind.NAME:
            if len(text) > MAX_NAME_LENGTH:
                raise Refusal(f"A name may have {MAX_NAME_LENGTH} characters.", "Shorten it.")
            return text
        if column.kind is Kind.DATE:
            days = dates.readings(text)
            if len(days) == 1:
                return days[0]
            raise Refusal(
                f"{column.header} is '{text[:60]}', which is not one date.",
                "Type it as 7 Maret 2026.",
            )
        if column.kind is Kind.YES_NO:
            if fold(text) not in _YES_NO:
                raise Refusal(f"{column.header} is '{text}'.", "Type yes or no (ya or tidak).")
            return _YES_NO[fold(text)]

        choices = {fold(choice): choice for choice in column.choices}
        word = _SYNONYMS.get(fold(text), fold(text))
        if word in choices:
            return choices[word]
        number = cell if isinstance(cell, float) else numerals.parse(text)
        if column.kind is Kind.NUMBER_OR_TEXT and number is None:
            return word if word in _SYNONYMS.values() else text
        if column.kind is Kind.CHOICE or number is None:
            number_in_range = f"a number, {column.allowed}"
            allowed = (
                listed(column.choices, "or") if column.kind is Kind.CHOICE else number_in_range
            )
            what = f"{column.header} is '{text[:60]}'; it must be {allowed}."
            raise Refusal(what, f"{suggestion(text, column.choices)}Correct it.")
        return self._number(number, text, column, unit)

    def _text(self, cell: Cell | None, column: Column) -> str | None:
        text = name_text(cell)
        infinite = isinstance(cell, float) and not math.isfinite(cell)
        if isinstance(cell, ErrorValue) or text in _ERRORS or infinite:
            code = cell.code if isinstance(cell, ErrorValue) else text
            raise Refusal(f"{column.header} is an error ({code}).", "Mend it, or type the value.")
        if isinstance(cell, UnsavedFormula):
            raise Refusal(
                f"{column.header} is a formula with no saved value.",
                "Open the workbook in Excel, save it, and run again.",
            )
        if isinstance(cell, DateValue):
            kind = "Text" if column.kind is Kind.NAME else "General"
            raise Refusal(
                f"{column.header} is a date or time; Excel turns entries such as 7.3 or 1-2 "
                "into dates.",
                f"Set the cell's format to {kind} and type it again.",
            )
        return text

    def _number(self, written: Numeral | float, text: str, column: Column, unit: Unit) -> float:
        # A missing exchange rate is reported once, at the header; NaN marks the cells under it.
        factor = unit.factor(self.idr_per_usd or math.nan, self.density_mt_kl)
        if isinstance(written, Numeral):
            written = self._reading(written, text, column, unit, factor)
        value = float(f"{written * factor:.15g}") if unit.converted else written
        if column.kind is Kind.WHOLE and value % 1:
            raise Refusal(f"{column.header} is {figure(value)}.", "Type a whole number.")
        return value

    def _reading(
        self, numeral: Numeral, text: str, column: Column, unit: Unit, factor: float
    ) -> float:
        if numeral.percent and column.kind not in (Kind.SHARE, Kind.NUMBER_OR_TEXT):
            raise Refusal(f"{column.header} is '{text}', but is not a share.", "Type a number.")
        loose_usd = column.kind is Kind.NUMBER_OR_TEXT and Unit(("usd", "mt")).agrees_with(
            numeral.unit
        )
        if not (unit.agrees_with(numeral.unit) or loose_usd):
            what = f"'{text}' is not in the unit that {column.title} is read in."
            raise Refusal(what, "Type the bare number in that unit, or put yours in the heading.")
        if not numeral.ambiguous:
            return next(iter(numeral.readings.values()))

        proven = numeral.readings[next(iter(self.marks))] if len(self.marks) == 1 else None
        if proven is not None and _within(proven * factor, column.limits):
            return proven
        # Written as money, "USD 1,328" is no price to three decimals, if only thousands make sense.
        small, large = sorted(numeral.readings.values(), key=abs)
        money = unit.parts[:1] == ("idr",) or (numeral.unit and unit.parts[:1] == ("usd",))
        only_large = _within(large * factor, column.usual) and not _within(
            small * factor, column.usual
        )
        if money and (only_large or math.isnan(factor)):
            return large
        if proven is not None:
            return proven
        why = "mixes both styles" if self.marks else "has no other number in text to tell by"
        raise Refusal(
            f"'{text}' is ambiguous: it could mean {large:.15g} or {small:.15g}, and the "
            f"workbook {why}.",
            "Type it again as a number, without a thousands separator.",
        )


def _within(value: float, span: tuple[float, float] | None) -> bool:
    return span is None or span[0] <= value <= span[1]
