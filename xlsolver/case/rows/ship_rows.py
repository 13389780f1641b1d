"""The rows of Ships and Speeds."""

from dataclasses import replace
from typing import Annotated

from xlsolver.case.columns import Column, Kind
from xlsolver.case.rows.common_columns import (
    SHIP,
    Note,
    containers,
    draft,
    fuel_amount,
)
from xlsolver.case.source import Record


class ShipRow(Record):
    ship: Annotated[str, replace(SHIP, help="The name of a ship, or of a class of like ships.")]
    capacity_teu: Annotated[
        float,
        containers(
            "Capacity",
            "Containers it can carry.",
            "Kapasitas",
            "Kapasitas muat",
            "Kapasitas kapal",
            least=1,
        ),
    ]
    tank_mt: Annotated[
        float | None,
        Column(
            "Tank",
            "Fuel its tanks hold. Blank: estimated from DWT and the two tank settings.",
            "MT",
            limits=(1, 100_000),
            usual=(20, 20_000),
            aliases=(
                "Tank capacity",
                "Tangki",
                "Kapasitas tangki",
                "Fuel tank",
                "Tangki BBM",
                "Kapasitas tangki BBM",
                "Kapasitas BBM",
            ),
        ),
    ] = None
    cost_usd_h: Annotated[
        float,
        Column(
            "Operating cost",
            "What it costs an hour apart from fuel: charter, crew, upkeep, insurance.",
            "USD/h",
            limits=(0, 100_000),
            usual=(10, 10_000),
            aliases=(
                "Operating costs",
                "Biaya operasi",
                "Biaya operasional",
                "Biaya operasi kapal",
                "Biaya operasional kapal",
            ),
            for_each="ship",
        ),
    ]
    dwt: Annotated[
        float | None,
        Column(
            "DWT",
            "Deadweight tonnage. Used only to estimate a blank Tank.",
            limits=(50, 600_000),
            usual=(200, 300_000),
            aliases=("Deadweight", "Bobot mati"),
            advanced=True,
            implied_unit="t",
        ),
    ] = None
    count: Annotated[
        int,
        Column(
            "Count",
            "How many such ships you have. 0 takes it out of service.",
            kind=Kind.WHOLE,
            limits=(0, 2_000),
            aliases=("Jumlah", "Jumlah kapal"),
            advanced=True,
            implied_unit="ship",
            adds_up=True,
        ),
    ] = 1
    on_board_mt: Annotated[
        float | None,
        fuel_amount(
            "Fuel on board",
            "Fuel aboard on arrival at the first port. Blank: the Opening fuel setting.",
            "BBM di kapal",
            "Sisa BBM",
            "ROB",
            "Remaining on board",
            usual_least=2,
        ),
    ] = None
    port_fuel_mt_h: Annotated[
        float | None,
        Column(
            "Port fuel",
            "Fuel burned each hour in port. Blank: none.",
            "MT/h",
            limits=(0, 10),
            usual=(0.001, 1),
            aliases=(
                "BBM pelabuhan",
                "Konsumsi di pelabuhan",
                "Port consumption",
                "Konsumsi BBM di pelabuhan",
                "Konsumsi sandar",
            ),
            advanced=True,
        ),
    ] = None
    draft_m: Annotated[
        float | None,
        draft("Draft", "Keeps it out of shallower ports. Blank: no limit.", "Draught", "Sarat"),
    ] = None
    idle_usd_h: Annotated[
        float | None,
        Column(
            "Idle cost",
            "What it costs an hour when it has no route. Blank: nothing, as for a ship you "
            "need not charter. It needs voyages or frequencies on Services.",
            "USD/h",
            limits=(0, 100_000),
            usual=(5, 10_000),
            aliases=("Biaya menganggur", "Biaya idle", "Lay-up cost", "Biaya kapal menganggur"),
            advanced=True,
            for_each="ship",
            since_format=2,
        ),
    ] = None
    note: Note = None


class SpeedRow(Record):
    ship: Annotated[str, SHIP]
    speed_kn: Annotated[
        float,
        Column(
            "Speed",
            "One speed the ship may sail at. Give each ship as many rows as it has speeds.",
            "kn",
            limits=(0.5, 60),
            usual=(3, 30),
            aliases=("Kecepatan", "Kecepatan kapal"),
        ),
    ]
    fuel_mt_h: Annotated[
        float | None,
        Column(
            "Fuel",
            "Fuel burned each hour at this speed. Blank: by the cube law, from the ship's "
            "nearest speed that has a figure.",
            "MT/h",
            limits=(0.001, 50),
            usual=(0.02, 16),
            aliases=(
                "Fuel rate",
                "Consumption",
                "BBM",
                "Bahan bakar",
                "Konsumsi",
                "Konsumsi BBM",
                "Fuel consumption",
                "Pemakaian BBM",
                "Konsumsi bahan bakar",
            ),
            partly_needed=True,
        ),
    ] = None
    note: Note = None
