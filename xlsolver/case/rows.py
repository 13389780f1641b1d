"""One row of each input sheet, as the planner gave it: a blank stays None."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Literal, get_args

from xlsolver.case.columns import Column, Kind
from xlsolver.case.source import Record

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
    "The price of fuel here. Blank: the port sells none.",
    "USD/MT",
    limits=(10, 50_000),
    usual=(150, 4_000),
    aliases=("Price", "Fuel price", "Harga", "Harga BBM", "Harga bunker", "Harga bahan bakar"),
)
SERVICE_TIME = Column(
    "Service time",
    "Hours in port at each call here. Blank: the Port service time setting.",
    "h",
    limits=(0, 720),
    usual=(1, 120),
    aliases=("Waktu layanan", "Waktu pelayanan", "Waktu sandar"),
    advanced=True,
)
SEA_MARGIN = Column(
    "Sea margin",
    "Extra sailing time and fuel for weather and current. Blank: the Sea margin setting.",
    kind=Kind.SHARE,
    limits=(0, 1),
    usual=(0.01, 0.5),
    aliases=("Margin laut", "Margin cuaca"),
    advanced=True,
)
_NOTE = Column(
    "Note",
    "Your own remark. It does not affect the plan.",
    kind=Kind.TEXT,
    aliases=("Notes", "Catatan", "Keterangan"),
    advanced=True,
)
Note = Annotated[str | None, _NOTE]


def _port(title: str, help: str, *aliases: str) -> Column:
    return replace(PORT, title=title, help=help, aliases=aliases)


def _teu(title: str, help: str, *aliases: str, least: float = 0) -> Column:
    unit = "" if title == "TEU" else "TEU"
    return Column(title, help, unit, limits=(least, 100_000), usual=(1, 25_000), aliases=aliases)


def _fuel_term(title: str, help: str, *aliases: str, usual_least: float = 5) -> Column:
    usual = (usual_least, 20_000)
    return Column(
        title, help, "MT", limits=(0, 100_000), usual=usual, aliases=aliases, advanced=True
    )


def _draft(title: str, help: str, *aliases: str) -> Column:
    return Column(title, help, "m", limits=(0.5, 50), aliases=aliases, advanced=True)


class ShipRow(Record):
    ship: Annotated[str, replace(SHIP, help="The name of a ship, or of a class of like ships.")]
    capacity_teu: Annotated[
        float, _teu("Capacity", "Containers it can carry.", "Kapasitas", least=1)
    ]
    tank_mt: Annotated[
        float | None,
        Column(
            "Tank",
            "Fuel its tanks hold. Blank: estimated from DWT and the two tank settings.",
            "MT",
            limits=(1, 100_000),
            usual=(20, 20_000),
            aliases=("Tank capacity", "Tangki", "Kapasitas tangki"),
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
            aliases=("Biaya operasi", "Biaya operasional"),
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
        ),
    ] = 1
    on_board_mt: Annotated[
        float | None,
        _fuel_term(
            "Fuel on board",
            "Fuel aboard on arrival at the first port. Blank: the Opening fuel setting.",
            "BBM di kapal",
            "Sisa BBM",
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
            aliases=("BBM pelabuhan", "Konsumsi di pelabuhan"),
            advanced=True,
        ),
    ] = None
    draft_m: Annotated[
        float | None,
        _draft("Draft", "Keeps it out of shallower ports. Blank: no limit.", "Draught", "Sarat"),
    ] = None
    idle_usd_h: Annotated[
        float | None,
        Column(
            "Idle cost",
            "What it costs an hour when it has no route. Blank: nothing, as for a ship you "
            "need not charter. It needs voyages or frequencies on Services.",
            "USD/h",
            limits=(0, 100000),
            usual=(5, 10000),
            aliases=("Biaya menganggur", "Biaya idle"),
            advanced=True,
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
            aliases=("Kecepatan",),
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
            aliases=("Fuel rate", "Consumption", "BBM", "Bahan bakar", "Konsumsi", "Konsumsi BBM"),
        ),
    ] = None
    note: Note = None


class PortRow(Record):
    port: Annotated[str, PORT]
    price_usd_mt: Annotated[float | None, PRICE]
    bunkering: Annotated[
        bool,
        Column(
            "Bunkering",
            "Type no to switch the port's fuel off and keep its price.",
            kind=Kind.YES_NO,
            aliases=("Pengisian BBM", "Jual BBM"),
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
        ),
    ] = None
    min_lift_mt: Annotated[
        float | None,
        _fuel_term(
            "Minimum lift",
            "The least the port sells at a time. Blank: any amount.",
            "Min lift",
            "Pengisian minimum",
        ),
    ] = None
    max_lift_mt: Annotated[
        float | None,
        _fuel_term(
            "Maximum lift",
            "The most the port sells at a time. Blank: no limit.",
            "Max lift",
            "Pengisian maksimum",
        ),
    ] = None
    service_h: Annotated[float | None, SERVICE_TIME] = None
    max_draft_m: Annotated[
        float | None,
        _draft(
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
            limits=(0, 10000000),
            usual=(10, 500000),
            aliases=("Biaya pelabuhan", "Jasa pelabuhan"),
            advanced=True,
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
            aliases=("Kecepatan bongkar muat", "Produktivitas bongkar muat"),
            advanced=True,
        ),
    ] = None
    quota_mt_year: Annotated[
        float | None,
        Column(
            "Quota",
            "Fuel that all routes together get here at the Quota price. With no Quota price, "
            "the most they may buy here.",
            "MT/year",
            limits=(0, 10000000),
            usual=(10, 1000000),
            aliases=("Kuota", "Kuota BBM"),
            advanced=True,
        ),
    ] = None
    quota_price_usd_mt: Annotated[
        float | None,
        Column(
            "Quota price",
            "The lower price of the fuel inside the Quota.",
            "USD/MT",
            limits=(10, 50000),
            usual=(100, 4000),
            aliases=("Harga kuota", "Harga subsidi"),
            advanced=True,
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
            aliases=("Peluang BBM kosong",),
            advanced=True,
        ),
    ] = None
    latitude: Annotated[
        float | None,
        Column(
            "Latitude",
            "Degrees north; south is negative. Blank: found from the port's name.",
            limits=(-90, 90),
            aliases=("Lat", "Lintang"),
            advanced=True,
        ),
    ] = None
    longitude: Annotated[
        float | None,
        Column(
            "Longitude",
            "Degrees east; west is negative. Blank: found from the port's name.",
            limits=(-180, 180),
            aliases=("Lon", "Long", "Bujur"),
            advanced=True,
        ),
    ] = None
    note: Note = None


class LegRow(Record):
    route: Annotated[
        str, replace(ROUTE, help="The route's name. One row is one leg, in sailing order.")
    ]
    origin: Annotated[str, _port("From", "Where the leg starts.", "Dari", "Asal", "Origin")]
    destination: Annotated[
        str,
        _port(
            "To",
            "Where the leg ends. The last leg returns to the first port.",
            "Ke",
            "Tujuan",
            "Destination",
        ),
    ]
    distance_nm: Annotated[
        float,
        Column(
            "Distance",
            "Nautical miles by sea.",
            "NM",
            limits=(0.1, 25_000),
            usual=(10, 13_000),
            aliases=("Jarak",),
        ),
    ]
    load_teu: Annotated[
        float | None,
        _teu("Load", "Containers aboard on this leg. Blank: from the Demand sheet.", "Muatan"),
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
        ),
    ] = None
    price_usd_mt: Annotated[
        float | None,
        replace(
            PRICE,
            help="A price at From for this call only. Blank: the price on the Ports sheet.",
            advanced=True,
        ),
    ] = None
    sea_margin: Annotated[float | None, SEA_MARGIN] = None
    note: Note = None


class DemandRow(Record):
    route: Annotated[str, ROUTE]
    origin: Annotated[str, _port("Origin", "Where the cargo is loaded.", "Asal", "Dari", "From")]
    destination: Annotated[
        str, _port("Destination", "Where the cargo is landed.", "Tujuan", "Ke", "To")
    ]
    teu: Annotated[
        float | None,
        _teu("TEU", "Containers each voyage. They fill blank loads on Routes.", "Muatan", "Load"),
    ] = None
    teu_year: Annotated[
        float | None,
        Column(
            "TEU per year",
            "Containers a year, in place of TEU. It needs voyages or frequencies on Services.",
            limits=(0, 10000000),
            aliases=("TEU per tahun", "Muatan per tahun"),
            advanced=True,
        ),
    ] = None
    tariff_usd_teu: Annotated[
        float | None,
        Column(
            "Tariff",
            "What a container pays. It gives the budget's revenue, and changes no decision.",
            "USD/TEU",
            limits=(0, 100000),
            usual=(10, 10000),
            aliases=("Tarif",),
            advanced=True,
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
        ),
    ] = None
    voyages_year: Annotated[
        float | None,
        Column(
            "Voyages per year",
            "Round trips a year, in place of a Frequency. Costs are then per year, and "
            "Opening fuel must be repeating.",
            limits=(1, 1460),
            aliases=("Voyages", "Voyage per tahun", "Jumlah voyage", "Target voyage"),
            advanced=True,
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
            aliases=("Max round trip", "Waktu pelayaran maksimum", "Round voyage maksimum"),
            advanced=True,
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
        ),
    ] = None
    first_departure: Annotated[
        date | None,
        Column(
            "First departure",
            "When the first voyage leaves the first port. It gives the dated schedule.",
            kind=Kind.DATE,
            aliases=("Keberangkatan pertama", "Tanggal berangkat"),
            advanced=True,
        ),
    ] = None
    note: Note = None


Change = Literal[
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
        Change,
        Column(
            "Change",
            "What is different in it.",
            kind=Kind.CHOICE,
            choices=get_args(Change),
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
