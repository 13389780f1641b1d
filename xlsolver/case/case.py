"""A whole planning problem, and the sheets it is kept on."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsolver.case.columns import Field, fields_of
from xlsolver.case.rows import (
    DemandRow,
    LegRow,
    PortRow,
    PriceStepRow,
    ScenarioRow,
    ServiceRow,
    ShipRow,
    SpeedRow,
)
from xlsolver.case.settings import SettingRow, Settings
from xlsolver.case.source import Place, Record
from xlsolver.problems import Level, Problem

MAX_ROUTES = 2_000
MAX_LEGS_PER_ROUTE = 100
MAX_SPEEDS_PER_SHIP = 50
DEFAULT_PRICE_STEPS = (-0.5, -0.2, -0.1, 0.0, 0.1, 0.2, 0.5)


class Case(Record):
    """Ships, ports, routes and settings. Get one from `read_case`; it never changes."""

    ships: tuple[ShipRow, ...]
    speeds: tuple[SpeedRow, ...]
    ports: tuple[PortRow, ...]
    legs: tuple[LegRow, ...]
    demand: tuple[DemandRow, ...] = ()
    services: tuple[ServiceRow, ...] = ()
    settings: Settings = Settings.model_construct()
    scenarios: tuple[ScenarioRow, ...] = ()
    price_steps: tuple[PriceStepRow, ...] = ()
    docked: tuple[str, ...] = ()  # a name for each ship that a scenario docks: it pays Idle cost

    def records(self, sheet: "InputSheet") -> Sequence[Record]:
        """The rows of a sheet. The settings are one record."""
        return (self.settings,) if sheet is SETTINGS else getattr(self, sheet.attribute)

    def rows_by(self, sheet: "InputSheet", field: str) -> dict[str, list[int]]:
        """The positions of a sheet's rows, by the name in one field."""
        positions: dict[str, list[int]] = {}
        for i, record in enumerate(self.records(sheet)):
            if name := getattr(record, field):
                positions.setdefault(name, []).append(i)
        return positions

    def place(self, sheet: "InputSheet", row: int | None, field: str) -> Place:
        """The cell of a field, or the nearest to it that is known: its row, header or sheet."""
        header = self.source.place(sheet.attribute) or Place(sheet.name)
        if row is None and sheet is not SETTINGS:
            return header
        return self.records(sheet)[row or 0].source.place(field) or header

    def locate(self, problem: "RowProblem") -> Problem:
        """The problem, with the sheet and cell where the planner can mend it."""
        place = self.place(problem.sheet, problem.row, problem.field)
        return place.problem(problem.what, problem.fix, problem.level)


def with_settings(case: Case, **changes: object) -> Case:
    return case.model_copy(update={"settings": case.settings.model_copy(update=changes)})


@dataclass(frozen=True, eq=False)
class InputSheet:
    name: str
    attribute: str  # of Case
    row: type[Record]
    one_row_is: str
    aliases: tuple[str, ...]
    max_rows: int
    required: bool = True

    @property
    def fields(self) -> dict[str, Field]:
        return fields_of(self.row)

    @property
    def record_fields(self) -> dict[str, Field]:
        """Its columns; for Settings, the settings."""
        return fields_of(Settings) if self is SETTINGS else self.fields


@dataclass(frozen=True)
class RowProblem:
    """A problem placed by row and field. `Case.locate` turns that into a cell."""

    sheet: InputSheet
    row: int | None  # in the case's rows; None for a setting, or for the sheet as a whole
    field: str
    what: str
    fix: str
    level: Level = "error"


SHIPS = InputSheet(
    "Ships", "ships", ShipRow, "a ship, or a class", ("Kapal", "Armada", "Data kapal"), 2_500
)
SPEEDS = InputSheet("Speeds", "speeds", SpeedRow, "one speed of one ship", ("Kecepatan",), 125_000)
PORTS = InputSheet("Ports", "ports", PortRow, "a port", ("Pelabuhan", "Data pelabuhan"), 20_000)
ROUTES = InputSheet(
    "Routes", "legs", LegRow, "a leg, in sailing order", ("Trayek", "Rute"), 200_000
)
DEMAND = InputSheet(
    "Demand", "demand", DemandRow, "cargo between two ports", ("Permintaan",), 100_000, False
)
SERVICES = InputSheet(
    "Services", "services", ServiceRow, "a route's rules", ("Layanan",), MAX_ROUTES, False
)
SETTINGS = InputSheet(
    "Settings", "settings", SettingRow, "a setting", ("Pengaturan", "Parameter"), 200
)
SCENARIOS = InputSheet(
    "Scenarios", "scenarios", ScenarioRow, "one change in a what-if", ("Skenario",), 200, False
)
PRICE_STEPS = InputSheet(
    "Price steps", "price_steps", PriceStepRow, "a price change", ("Langkah harga",), 20, False
)
INPUT_SHEETS = (SHIPS, SPEEDS, PORTS, ROUTES, DEMAND, SERVICES, SETTINGS, SCENARIOS, PRICE_STEPS)
HOMES = {"ship": SHIPS, "port": PORTS, "route": ROUTES}  # where each kind of name is defined
