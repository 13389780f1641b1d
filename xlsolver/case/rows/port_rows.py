"""The rows of Ports."""

from dataclasses import replace
from typing import Annotated

from xlsolver.case.columns import Column, Kind
from xlsolver.case.rows.common_columns import (
    PORT,
    PRICE,
    SERVICE_TIME,
    Note,
    draft,
    fuel_amount,
)
from xlsolver.case.source import Record


class PortRow(Record):
    port: Annotated[str, PORT]
    price_usd_mt: Annotated[
        float | None, replace(PRICE, zero_means="A price of 0 means that no fuel is sold here.")
    ]
    bunkering: Annotated[
        bool,
        Column(
            "Bunkering",
            "Type no to switch the port's fuel off and keep its price.",
            kind=Kind.YES_NO,
            aliases=("Pengisian BBM", "Jual BBM", "Ada BBM", "BBM tersedia"),
            advanced=True,
        ),
    ] = True
    fee_usd: Annotated[
        float | None,
        Column(
            "Bunkering fee",
            "Paid once for each purchase here. Blank: none.",
            "USD",
            limits=(0, 10_000_000),
            usual=(10, 100_000),
            aliases=("Biaya bunker", "Biaya pengisian"),
            advanced=True,
            for_each="call",
        ),
    ] = None
    min_lift_mt: Annotated[
        float | None,
        fuel_amount(
            "Minimum lift",
            "The least the port sells at a time. Blank: any amount.",
            "Min lift",
            "Pengisian minimum",
        ),
    ] = None
    max_lift_mt: Annotated[
        float | None,
        fuel_amount(
            "Maximum lift",
            "The most the port sells at a time. Blank: no limit.",
            "Max lift",
            "Pengisian maksimum",
        ),
    ] = None
    service_h: Annotated[float | None, SERVICE_TIME] = None
    max_draft_m: Annotated[
        float | None,
        draft(
            "Maximum draft",
            "The deepest ship the port takes. Blank: no limit.",
            "Max draft",
            "Maximum draught",
            "Sarat maksimum",
        ),
    ] = None
    dues_usd: Annotated[
        float | None,
        Column(
            "Port dues",
            "Paid at each call here. Blank: none.",
            "USD",
            limits=(0, 10_000_000),
            usual=(10, 500_000),
            aliases=(
                "Biaya pelabuhan",
                "Jasa pelabuhan",
                "Dues",
                "Port charges",
                "Biaya kepelabuhanan",
                "Tarif pelabuhan",
            ),
            advanced=True,
            for_each="call",
            since_format=2,
        ),
    ] = None
    handling_teu_h: Annotated[
        float | None,
        Column(
            "Handling rate",
            "Containers moved an hour; their time is added to the service time. Blank: no "
            "extra time.",
            "TEU/h",
            limits=(0.1, 1000),
            usual=(1, 300),
            aliases=("Kecepatan bongkar muat", "Produktivitas bongkar muat", "Produktivitas"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    quota_mt_year: Annotated[
        float | None,
        Column(
            "Quota",
            "Fuel that all routes together get here at the Quota price. With no Quota price, "
            "the most they may buy here.",
            "MT/year",
            limits=(0, 10_000_000),
            usual=(10, 1_000_000),
            aliases=("Kuota", "Kuota BBM", "Fuel quota", "Kuota subsidi", "Kuota BBM subsidi"),
            advanced=True,
            adds_up=True,
            since_format=2,
        ),
    ] = None
    quota_price_usd_mt: Annotated[
        float | None,
        Column(
            "Quota price",
            "The lower price of the fuel inside the Quota.",
            "USD/MT",
            limits=(10, 50_000),
            usual=(100, 4000),
            aliases=("Harga kuota", "Harga subsidi", "Harga BBM subsidi", "Subsidised price"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    no_fuel_chance: Annotated[
        float | None,
        Column(
            "Chance of no fuel",
            "How often a ship finds no fuel here. Only the risk figures use it. Blank: never.",
            kind=Kind.SHARE,
            limits=(0, 1),
            usual=(0.001, 0.99),
            aliases=("Peluang BBM kosong", "Peluang BBM habis"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    latitude: Annotated[
        float | None,
        Column(
            "Latitude",
            "Degrees north; south is negative. Blank: found from the port's name.",
            limits=(-90, 90),
            aliases=("Lat", "Lintang", "Garis lintang"),
            advanced=True,
            implied_unit="degree",
            since_format=2,
        ),
    ] = None
    longitude: Annotated[
        float | None,
        Column(
            "Longitude",
            "Degrees east; west is negative. Blank: found from the port's name.",
            limits=(-180, 180),
            aliases=("Lon", "Long", "Bujur", "Garis bujur"),
            advanced=True,
            implied_unit="degree",
            since_format=2,
        ),
    ] = None
    note: Note = None
