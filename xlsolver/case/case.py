"""A whole planning problem, and the sheets it is kept on."""

from dataclasses import dataclass

from xlsolver.case.columns import Field, Frozen, fields_of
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

MAX_ROUTES = 2_000
MAX_LEGS_PER_ROUTE = 100
MAX_SPEEDS_PER_SHIP = 50
DEFAULT_PRICE_STEPS = (-0.5, -0.2, -0.1, 0.0, 0.1, 0.2, 0.5)


class Case(Frozen):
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


def with_settings(case: Case, **changes: object) -> Case:
    return case.model_copy(update={"settings": case.settings.model_copy(update=changes)})


@dataclass(frozen=True)
class InputSheet:
    name: str
    attribute: str  # of Case
    row: type[Frozen]
    one_row_is: str
    aliases: tuple[str, ...]
    max_rows: int
    required: bool = True

    @property
    def fields(self) -> dict[str, Field]:
        return fields_of(self.row)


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
