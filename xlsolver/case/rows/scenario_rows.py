"""The rows of Scenarios and Price steps."""

from typing import Annotated, Literal, get_args

from xlsolver.case.columns import Column, Kind
from xlsolver.case.rows.common_columns import Note
from xlsolver.case.source import Record

ChangeKind = Literal[
    "Port price", "Port out of fuel", "Ship in dock", "Setting", "Loads change", "Prices change"
]


class ScenarioRow(Record):
    scenario: Annotated[
        str,
        Column(
            "Scenario",
            "Your name for the what-if. Rows with the same name apply together.",
            kind=Kind.NAME,
            names="scenario",
            aliases=("Skenario",),
        ),
    ]
    change: Annotated[
        ChangeKind,
        Column(
            "Change",
            "What is different in it.",
            kind=Kind.CHOICE,
            choices=get_args(ChangeKind),
            aliases=("Perubahan",),
        ),
    ]
    target: Annotated[
        str | None,
        Column(
            "Applies to",
            "The port, ship or setting. For Loads change a route, for Prices change a port; "
            "blank there means all.",
            kind=Kind.NAME,
            aliases=("Berlaku untuk",),
        ),
    ] = None
    value: Annotated[
        float | str | None,
        Column(
            "Value",
            "Port price: USD/MT. Setting: its value. Loads or Prices change: a percentage, "
            "such as 10%. Ship in dock: how many of the class; blank means one.",
            kind=Kind.NUMBER_OR_TEXT,
            aliases=("Nilai",),
        ),
    ] = None
    note: Note = None

    @property
    def is_percentage(self) -> bool:
        return self.change in ("Loads change", "Prices change")


class PriceStepRow(Record):
    change: Annotated[
        float,
        Column(
            "Price change",
            "Analyze solves again with every bunker price changed by this much.",
            kind=Kind.SHARE,
            limits=(-0.95, 4),
            usual=(-0.95, 0.99),
            aliases=("Perubahan harga",),
        ),
    ]
    note: Note = None
