"""Columns, and kinds of column, that several sheets have."""

from typing import Annotated

from xlsolver.case.columns import Column, Kind

SHIP = Column(
    "Ship",
    "The ship's name, as on the Ships sheet.",
    kind=Kind.NAME,
    names="ship",
    aliases=("Ship name", "Vessel", "Kapal", "Nama kapal"),
)
PORT = Column(
    "Port",
    "The port's name. Every port a route calls at needs a row.",
    kind=Kind.NAME,
    names="port",
    aliases=("Port name", "Pelabuhan", "Nama pelabuhan"),
)
ROUTE = Column(
    "Route",
    "The route's name, as on the Routes sheet.",
    kind=Kind.NAME,
    names="route",
    aliases=("Route name", "Trayek", "Rute", "Nama trayek", "Kode trayek"),
)
PRICE = Column(
    "Bunker price",
    "The price of fuel here. Blank or 0: the port sells none.",
    "USD/MT",
    limits=(10, 50_000),
    usual=(150, 4_000),
    aliases=(
        "Price",
        "Fuel price",
        "Harga",
        "Harga BBM",
        "Harga bunker",
        "Harga bahan bakar",
        "Harga solar",
    ),
)
SERVICE_TIME = Column(
    "Service time",
    "Hours in port at each call here. Blank: the Port service time setting.",
    "h",
    limits=(0, 720),
    usual=(1, 120),
    aliases=(
        "Waktu layanan",
        "Waktu pelayanan",
        "Waktu sandar",
        "Lama sandar",
        "Lama di pelabuhan",
        "Waktu di pelabuhan",
        "Port stay",
        "Port time",
    ),
    advanced=True,
    for_each="call",
)
SEA_MARGIN = Column(
    "Sea margin",
    "Extra sailing time and fuel for weather and current. Blank: the Sea margin setting.",
    kind=Kind.SHARE,
    limits=(0, 1),
    usual=(0.01, 0.5),
    aliases=("Margin laut", "Margin cuaca", "Weather margin"),
    advanced=True,
    since_format=2,
)
_NOTE = Column(
    "Note",
    "Your own remark. It does not affect the plan.",
    kind=Kind.TEXT,
    aliases=("Notes", "Catatan", "Keterangan"),
    advanced=True,
)
Note = Annotated[str | None, _NOTE]


def containers(title: str, help: str, *aliases: str, least: float = 0) -> Column:
    return Column(title, help, "TEU", limits=(least, 100_000), usual=(1, 25_000), aliases=aliases)


def fuel_amount(title: str, help: str, *aliases: str, usual_least: float = 5) -> Column:
    usual = (usual_least, 20_000)
    return Column(
        title, help, "MT", limits=(0, 100_000), usual=usual, aliases=aliases, advanced=True
    )


def draft(title: str, help: str, *aliases: str) -> Column:
    return Column(title, help, "m", limits=(0.5, 50), aliases=aliases, advanced=True)
