"""One raw cell -> the value its column wants, or a refusal that says what to do."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from xlsolver.case.columns import Kind
from xlsolver.case.source import Place
from xlsolver.case.units import Rates, Unit
from xlsolver.reading import dates, numerals
from xlsolver.reading.cell_values import DASHES, name_text
from xlsolver.reading.grid import Cell, DateValue, ErrorValue, UnsavedFormula
from xlsolver.reading.labels import Label
from xlsolver.reading.numerals import DecimalMark, Numeral
from xlsolver.reading.unit_names import PERCENT, parse_unit
from xlsolver.words import figure, fold, listed, suggestion

MAX_NAME_LENGTH = 200
YES = (
    "yes",
    "y",
    "ya",
    "iya",
    "ada",
    "tersedia",
    "bisa",
    "true",
    "benar",
    "on",
    "1",
    "✓",
    "✔",
    "√",
)
NO = ("no", "n", "tidak", "tdk", "tidak ada", "tidak tersedia", "tidak bisa", "false", "salah")
_YES_NO = dict.fromkeys(YES, True) | dict.fromkeys((*NO, "off", "0"), False)
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
_SYNONYMS = {
    "optimise": "optimize",
    "optimal": "optimize",
    "paling lambat": "slowest",
    "adaptif": "adaptive",
    "segmen": "segment",
    "statis": "static",
    "berulang": "repeating",
    "rp": "idr",
    "rupiah": "idr",
    "dolar": "usd",
    "dollar": "usd",
    "ton": "mt",
    "kiloliter": "kl",
    "kilolitre": "kl",
    "harga pelabuhan": "port price",
    "bbm habis": "port out of fuel",
    "kapal docking": "ship in dock",
    "pengaturan": "setting",
    "perubahan muatan": "loads change",
    "perubahan harga": "prices change",
}

Value = str | float | bool | date | None


class Refusal(Exception):
    """Carries what is wrong with a cell, and what to do."""


@dataclass(frozen=True)
class CellReader:
    """Reads cells by the conventions of one workbook."""

    marks: frozenset[DecimalMark]  # the decimal marks that its other cells prove
    rates: Rates
    has_rate: bool = False  # an exchange rate was typed, readable or not

    def value(self, cell: Cell | None, label: Label) -> Value:
        """NaN for a figure whose unit or rate is wanting, which is reported where that is."""
        column = label.field.column
        if column.kind is Kind.TEXT:
            return name_text(cell) or None
        if column.is_figure and isinstance(cell, float) and math.isfinite(cell):
            return self._number(cell, label)
        text = _text(cell, label)
        if text and column.zero_means and fold(text) == "tidak ada":
            return 0.0
        if not text or text in DASHES:
            if label.field.may_be_blank:
                return None
            raise Refusal(f"{label.header} is missing.", "Fill it in, or delete the row.")
        match column.kind:
            case Kind.NAME if len(text) > MAX_NAME_LENGTH:
                raise Refusal(f"A name may have {MAX_NAME_LENGTH} characters.", "Shorten it.")
            case Kind.NAME:
                return text
            case Kind.YES_NO if fold(text) not in _YES_NO:
                raise Refusal(f"{label.header} is '{text[:60]}'.", "Type yes or no (ya or tidak).")
            case Kind.YES_NO:
                return _YES_NO[fold(text)]
            case Kind.DATE:
                return _date(
                    DateValue.of_serial(cell).text if isinstance(cell, float) else text, text
                )
        return self._word_or_number(cell, text, label)

    def reads_by_range(self, text: str) -> bool:
        """Whether nothing but its column's range says what a number means."""
        numeral = numerals.parse(text)
        return bool(numeral and numeral.ambiguous and len(self.marks) != 1)

    def _word_or_number(self, cell: Cell | None, text: str, label: Label) -> Value:
        column = label.field.column
        if choice := chosen(text, column.choices):
            return choice
        if column.kind is Kind.NUMBER_OR_TEXT and isinstance(cell, float):
            return cell
        if column.implied_unit == "degree" and (angle := numerals.degrees(text)) is not None:
            return angle
        numeral = numerals.parse(text)
        if column.kind is Kind.NUMBER_OR_TEXT and numeral is None:
            return chosen(text, _SYNONYMS.values()) or text
        if column.kind is Kind.CHOICE or numeral is None:
            number = "a number" if label.converts else f"a number, {column.allowed}"
            allowed = listed(column.choices, "or") if column.kind is Kind.CHOICE else number
            what = f"{label.header} is '{text[:60]}'; it must be {allowed}."
            raise Refusal(what, f"{suggestion(text, column.choices)}Correct it.")
        if numeral.percent and column.kind not in (Kind.SHARE, Kind.NUMBER_OR_TEXT):
            raise Refusal(f"{label.header} is '{text}', but is not a share.", "Type a number.")
        if numeral.unit and not column.is_figure:
            raise Refusal(
                f"'{text}' has a unit that does not belong here.", "Type the bare number."
            )
        if label.unit is None:
            return math.nan
        number_read = self._reading(numeral, text, label, label.unit)
        return number_read if numeral.percent else self._number(number_read, label)

    def _number(self, typed: float, label: Label) -> float:
        if label.unit is None:
            return math.nan
        if label.written and label.written.top == PERCENT:
            return _share(typed, label)
        value = label.unit.to_ours(typed, self.rates)
        if label.field.column.kind is Kind.WHOLE and value % 1:
            raise Refusal(f"{label.header} is {figure(value)}.", "Type a whole number.")
        return value

    def _reading(self, numeral: Numeral, text: str, label: Label, unit: Unit) -> float:
        if not numeral.ambiguous:
            return next(iter(numeral.readings.values()))
        column, factor = label.field.column, unit.factor(self.rates)
        small, large = both = sorted(numeral.readings.values(), key=abs)
        if math.isnan(factor):
            return large
        if (allowed := _only_one(both, factor, column.limits)) is not None:
            return allowed
        if len(self.marks) == 1:
            return numeral.readings[next(iter(self.marks))]
        if (usual := _only_one(both, factor, column.usual)) is not None:
            return usual
        why = "mixes both styles" if self.marks else "has no other number in text to tell by"
        raise Refusal(
            f"'{text}' is ambiguous: it could mean {large:.15g} or {small:.15g}, and the "
            f"workbook {why}.",
            "Type it again as a number, without a thousands separator.",
        )


def chosen(text: str, choices: Iterable[str]) -> str | None:
    """The choice that a text stands for, in English or Indonesian."""
    word = _SYNONYMS.get(fold(text), fold(text))
    return next((choice for choice in choices if fold(choice) == word), None)


def with_typed_unit(cell: Cell | None, label: Label, place: Place) -> Label:
    """The label, with any unit that was typed around the number: 640 km, Rp 15.000/L."""
    numeral = numerals.parse(cell) if isinstance(cell, str) else None
    if not numeral or not numeral.unit or label.written is None:
        return label
    column = label.field.column
    if column.implied_unit == "degree" and numerals.degrees(str(cell)) is not None:
        return label
    unit = parse_unit(numeral.unit)
    joined = None if unit is None else label.with_cell_unit(unit, numeral.unit, place)
    if joined is None or joined.unit is None:
        what = f"'{cell}' is not in the unit that this column is read in: {label.header}."
        raise Refusal(what, "Type the bare number in that unit, or put yours in the heading.")
    return joined


def _text(cell: Cell | None, label: Label) -> str | None:
    text = name_text(cell)
    infinite = isinstance(cell, float) and not math.isfinite(cell)
    if isinstance(cell, ErrorValue) or text in _ERRORS or infinite:
        code = cell.code if isinstance(cell, ErrorValue) else text
        raise Refusal(f"{label.header} is an error ({code}).", "Mend it, or type the value.")
    if isinstance(cell, UnsavedFormula):
        raise Refusal(
            f"{label.header} is a formula with no saved value.",
            "Open the workbook in Excel, save it, and run again.",
        )
    if not isinstance(cell, DateValue):
        return text
    if label.field.column.kind is Kind.DATE:
        return cell.text or "a time"
    kind = "Text" if label.field.column.kind is Kind.NAME else "General"
    raise Refusal(
        f"{label.header} is a date or time; Excel turns entries such as 7.3 or 1-2 into dates.",
        f"Set the cell's format to {kind} and type it again.",
    )


def _date(text: str, shown: str) -> date:
    days = dates.readings(text)
    if len(days) == 1:
        return days[0]
    if days:
        both = listed((f"{day.day} {day:%B %Y}" for day in days), "or")
        what = f"'{shown}' is ambiguous: it could mean {both}."
    else:
        what = f"'{shown[:60]}' is not a date from {dates.FIRST_YEAR} to {dates.LAST_YEAR}."
    raise Refusal(what, "Type the month as a word: 7 Maret 2027, or 7 March 2027.")


def _share(typed: float, label: Label) -> float:
    """Beside a % sign, 20 is 20%; but 0.2 may be 0.2% or a 20% that lost its format."""
    percent, column = float(f"{typed / 100:.15g}"), label.field.column
    both = (percent, typed)
    if label.field.default in both:
        return percent if label.field.default == percent else typed
    if abs(typed) >= 1 or not typed:
        return percent
    for span in (column.limits, column.usual):
        if (share := _only_one(both, 1, span)) is not None:
            return share
    what = f"{figure(typed)} could mean {column.show(percent)} or {column.show(typed)} here."
    raise Refusal(what, "Type it with the % sign.")


def _only_one(
    numbers: Collection[float], factor: float, span: tuple[float, float] | None
) -> float | None:
    inside = [number for number in numbers if span and span[0] <= number * factor <= span[1]]
    return inside[0] if len(inside) == 1 else None
