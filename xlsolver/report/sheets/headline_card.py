"""A headline figure, as a card on the Dashboard shows it."""

from xlsolver.case.columns import Frozen


class Headline(Frozen):
    """Workbooks store it: fields may be added, with defaults, but never changed."""

    label: str  # up to 32 characters
    figure: str  # up to 16, with its unit
    note: str = ""  # up to 70
    alert: bool = False  # shown in red
    lines: tuple[str, ...] = ()  # whole sentences, for the printed summary
