"""One row of each input sheet, as the planner gave it: a blank stays None.

To add a column, add a field with its `Column` to the sheet's row, and nothing else.
"""

from xlsolver.case.rows.common_columns import PORT, PRICE, SEA_MARGIN, SERVICE_TIME
from xlsolver.case.rows.port_rows import PortRow
from xlsolver.case.rows.route_rows import DemandRow, LegRow, ServiceRow
from xlsolver.case.rows.scenario_rows import ChangeKind, PriceStepRow, ScenarioRow
from xlsolver.case.rows.ship_rows import ShipRow, SpeedRow

__all__ = [
    "PORT",
    "PRICE",
    "SEA_MARGIN",
    "SERVICE_TIME",
    "ChangeKind",
    "DemandRow",
    "LegRow",
    "PortRow",
    "PriceStepRow",
    "ScenarioRow",
    "ServiceRow",
    "ShipRow",
    "SpeedRow",
]
