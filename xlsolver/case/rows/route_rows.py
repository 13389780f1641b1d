"""The rows of Routes, Demand and Services."""

from dataclasses import replace
from datetime import date
from typing import Annotated

from xlsolver.case.columns import Column, Kind
from xlsolver.case.rows.common_columns import (
    PORT,
    PRICE,
    ROUTE,
    SEA_MARGIN,
    SHIP,
    Note,
    containers,
)
from xlsolver.case.source import Record

_FROM = ("Dari", "Asal", "Pelabuhan asal", "Pelabuhan muat", "From port", "Origin port")
_TO = ("Ke", "Tujuan", "Pelabuhan tujuan", "Pelabuhan bongkar", "To port", "Destination port")


def _port(title: str, help: str, *aliases: str) -> Column:
    return replace(PORT, title=title, help=help, aliases=aliases)


class LegRow(Record):
    route: Annotated[
        str, replace(ROUTE, help="The route's name. One row is one leg, in sailing order.")
    ]
    origin: Annotated[str, _port("From", "Where the leg starts.", "Origin", *_FROM)]
    destination: Annotated[
        str,
        _port(
            "To",
            "Where the leg ends. The last leg returns to the first port.",
            "Destination",
            *_TO,
        ),
    ]
    distance_nm: Annotated[
        float | None,
        Column(
            "Distance",
            "Nautical miles by sea. Blank: estimated from the two ports' positions.",
            "NM",
            limits=(0.1, 25_000),
            usual=(10, 13_000),
            aliases=("Jarak", "Jarak tempuh", "Jarak pelayaran"),
            adds_up=True,
        ),
    ] = None
    load_teu: Annotated[
        float | None,
        containers(
            "Load",
            "Containers aboard on this leg. Blank: from the Demand sheet.",
            "Muatan",
            "Load on departure",
            "Muatan berangkat",
        ),
    ] = None
    limit_h: Annotated[
        float | None,
        Column(
            "Time limit",
            "Sailing hours after which the leg is late. Blank: the time at the planned speed "
            "plus the buffer.",
            "h",
            limits=(0.01, 10_000),
            aliases=("Batas waktu",),
            advanced=True,
            adds_up=True,
        ),
    ] = None
    price_usd_mt: Annotated[
        float | None,
        replace(
            PRICE,
            help="A price at From for this call only. Blank: the price on the Ports sheet. "
            "0: none is sold.",
            zero_means="A price of 0 means that no fuel is sold on this call, whatever Ports says.",
            advanced=True,
        ),
    ] = None
    sea_margin: Annotated[float | None, SEA_MARGIN] = None
    note: Note = None


class DemandRow(Record):
    route: Annotated[str, ROUTE]
    origin: Annotated[str, _port("Origin", "Where the cargo is loaded.", "From", *_FROM)]
    destination: Annotated[str, _port("Destination", "Where the cargo is landed.", "To", *_TO)]
    teu: Annotated[
        float | None,
        replace(
            containers(
                "TEU", "Containers each voyage. They fill blank loads on Routes.", "Muatan", "Load"
            ),
            unit="",
            implied_unit="TEU",
            for_each="voyage",
            adds_up=True,
        ),
    ] = None
    teu_year: Annotated[
        float | None,
        Column(
            "TEU per year",
            "Containers a year, in place of TEU. It needs voyages or frequencies on Services.",
            limits=(0, 10_000_000),
            aliases=(
                "TEU per tahun",
                "Muatan per tahun",
                "Muatan (TEU/tahun)",
                "TEU (per month)",
                "Load (TEU/year)",
            ),
            advanced=True,
            implied_unit="TEU/year",
            adds_up=True,
            since_format=2,
        ),
    ] = None
    tariff_usd_teu: Annotated[
        float | None,
        Column(
            "Tariff",
            "What a container pays. It gives the budget's revenue, and changes no decision.",
            "USD/TEU",
            limits=(0, 100_000),
            usual=(10, 10_000),
            aliases=("Tarif", "Tarif angkut", "Ongkos angkut", "Uang tambang", "Freight rate"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    note: Note = None


class ServiceRow(Record):
    route: Annotated[str, ROUTE]
    frequency_days: Annotated[
        float | None,
        Column(
            "Frequency",
            "Days between departures. Give it for every route or for none; costs are then "
            "per week, and Opening fuel must be repeating.",
            "days",
            limits=(0.25, 365),
            aliases=("Frekuensi",),
            advanced=True,
        ),
    ] = None
    ship: Annotated[
        str | None,
        replace(SHIP, help="Pins this ship or class to the route. Blank: any.", advanced=True),
    ] = None
    ships: Annotated[
        int | None,
        Column(
            "Ships deployed",
            "Pins the number of ships. Above 1 it needs a frequency. Blank: the best number.",
            kind=Kind.WHOLE,
            limits=(1, 2_000),
            aliases=("Jumlah kapal",),
            advanced=True,
            implied_unit="ship",
            adds_up=True,
        ),
    ] = None
    voyages_year: Annotated[
        float | None,
        Column(
            "Voyages per year",
            "Round trips a year, in place of a Frequency. Costs are then per year, and "
            "Opening fuel must be repeating.",
            limits=(1, 1460),
            aliases=(
                "Voyages",
                "Voyage per tahun",
                "Jumlah voyage",
                "Target voyage",
                "Voyage",
                "Jumlah pelayaran",
                "Jumlah trip",
                "Trip per tahun",
                "Rit per tahun",
                "Frekuensi (voyage/tahun)",
                "Frequency (voyages/year)",
            ),
            advanced=True,
            implied_unit="voyage/year",
            since_format=2,
        ),
    ] = None
    max_round_trip_days: Annotated[
        float | None,
        Column(
            "Maximum round trip",
            "The longest that sailing and time in port may take. Waiting does not count. "
            "Blank: no limit.",
            "days",
            limits=(0.1, 365),
            aliases=(
                "Max round trip",
                "Waktu pelayaran maksimum",
                "Round voyage maksimum",
                "Lama pelayaran maksimum",
            ),
            advanced=True,
            for_each="voyage",
            since_format=2,
        ),
    ] = None
    current_ship: Annotated[
        str | None,
        replace(
            SHIP,
            title="Current ship",
            help="The ship that sails it today. Analyze compares the plan with that.",
            aliases=("Kapal saat ini", "Kapal sekarang"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    current_speed_kn: Annotated[
        float | None,
        Column(
            "Current speed",
            "The speed it sails at today. Analyze compares the plan with that.",
            "kn",
            limits=(0.5, 60),
            usual=(3, 30),
            aliases=("Kecepatan saat ini", "Kecepatan sekarang"),
            advanced=True,
            since_format=2,
        ),
    ] = None
    first_departure: Annotated[
        date | None,
        Column(
            "First departure",
            "When the first voyage leaves the first port. It gives the dated schedule. "
            "As text, type the month as a word: 7 Maret 2027.",
            kind=Kind.DATE,
            aliases=(
                "Keberangkatan pertama",
                "Tanggal berangkat",
                "Tanggal keberangkatan",
                "Berangkat pertama",
            ),
            advanced=True,
            since_format=2,
        ),
    ] = None
    note: Note = None
