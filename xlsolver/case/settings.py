"""The Settings sheet: one field a setting, with its default, and one class a heading."""

import math
from dataclasses import replace
from typing import Annotated, Literal, get_args

from xlsolver.case.columns import Column, Frozen, Kind
from xlsolver.case.rows import SEA_MARGIN, SERVICE_TIME
from xlsolver.case.source import Record
from xlsolver.case.units import Rates

Policy = Literal["adaptive", "segment", "static"]
SpeedPolicy = Literal["optimize", "slowest"]
SolverName = Literal["auto", "cbc", "cplex", "highs"]
Method = Literal["decomposed", "single"]
Currency = Literal["USD", "IDR"]
FuelUnit = Literal["MT", "kL"]


def _choice(title: str, help: str, choices: object, *aliases: str) -> Column:
    return Column(title, help, kind=Kind.CHOICE, choices=get_args(choices), aliases=aliases)


def _share(title: str, help: str, *aliases: str, least: float = 0, most: float = 1) -> Column:
    return Column(title, help, kind=Kind.SHARE, limits=(least, most), aliases=aliases)


def _margin(title: str, help: str, *aliases: str) -> Column:
    # Excel takes 0.2, typed in a percent cell, for 0.2%.
    return replace(_share(title, help, *aliases), usual=(0.01, 0.99))


def _advanced(column: Column) -> Column:
    return replace(column, advanced=True)


class SettingRow(Record):
    setting: Annotated[
        str,
        Column(
            "Setting",
            "The setting's name. One left out takes its default.",
            kind=Kind.NAME,
            names="setting",
            aliases=("Pengaturan", "Parameter"),
        ),
    ]
    value: Annotated[
        float | str | None,
        Column("Value", "Blank: the default.", kind=Kind.NUMBER_OR_TEXT, aliases=("Nilai",)),
    ]


class _Units(Frozen):
    title: Annotated[
        str | None,
        Column("Plan title", "The heading of the dashboard.", kind=Kind.TEXT, aliases=("Judul",)),
    ] = None
    currency: Annotated[
        Currency,
        _advanced(
            _choice(
                "Currency",
                "The money that results are shown in. IDR needs the Exchange rate.",
                Currency,
                "Mata uang",
            )
        ),
    ] = "USD"
    fuel_unit: Annotated[
        FuelUnit,
        _advanced(
            _choice(
                "Fuel unit",
                "The unit that results show fuel in.",
                FuelUnit,
                "Satuan BBM",
            )
        ),
    ] = "MT"
    idr_per_usd: Annotated[
        float | None,
        Column(
            "Exchange rate",
            "Rupiah to the dollar. Needed for any figure in rupiah, such as Harga (Rp/L).",
            "IDR/USD",
            limits=(1_000, 100_000),
            usual=(8_000, 30_000),
            aliases=("Kurs", "Nilai tukar", "Kurs dolar", "Kurs USD", "Kurs rupiah"),
            implied_unit="IDR/USD",
            advanced=True,
        ),
    ] = None
    density_mt_kl: Annotated[
        float,
        Column(
            "Fuel density",
            "Converts litres to tons, wherever fuel is typed or shown by volume.",
            "MT/kL",
            limits=(0.3, 1.2),
            aliases=("Density", "Massa jenis BBM", "Berat jenis BBM", "Densitas BBM"),
        ),
    ] = 0.85


class _Reserve(Frozen):
    policy: Annotated[
        Policy,
        _choice(
            "Safety stock policy",
            "adaptive: the paper's reserve, sized to the sailing ahead. segment: a margin on the "
            "whole stretch between fuel ports (safer). static: a fixed share of the tank.",
            Policy,
            "Kebijakan stok pengaman",
        ),
    ] = "adaptive"
    safety_factor: Annotated[
        float,
        _margin(
            "Adaptive safety factor",
            "The reserve as a share of fuel to be burned, for adaptive and segment.",
            "Faktor keamanan adaptif",
        ),
    ] = 0.2
    static_share: Annotated[
        float,
        _margin(
            "Static safety stock",
            "The reserve as a share of the tank, for static.",
            "Stok pengaman statis",
        ),
    ] = 0.1
    opening_fuel: Annotated[
        float | Literal["repeating"],
        replace(
            _share(
                "Opening fuel",
                "Share of the tank aboard at the start. repeating: end each cycle with what it "
                "began with, so that it can be sailed again.",
                "BBM awal",
            ),
            choices=("repeating",),
        ),
    ] = 0.01
    min_reserve_mt: Annotated[
        float,
        Column(
            "Minimum reserve",
            "The least fuel aboard on any arrival, whatever the policy.",
            "MT",
            limits=(0, 100_000),
            usual=(1, 20_000),
            aliases=("Cadangan minimum",),
            advanced=True,
        ),
    ] = 0
    fill_limit: Annotated[
        float,
        _advanced(
            _share(
                "Tank fill limit",
                "How full a purchase may leave the tank.",
                "Batas pengisian tangki",
                least=0.01,
            )
        ),
    ] = 1
    bunkering_cycle: Annotated[
        int,
        Column(
            "Bunkering cycle",
            "A route may spread its purchases over up to this many round trips. Above 1, "
            "Opening fuel must be repeating.",
            "round trips",
            kind=Kind.WHOLE,
            limits=(1, 6),
            aliases=("Siklus bunker", "Siklus pengisian"),
            advanced=True,
        ),
    ] = 1


class _Time(Frozen):
    speed_policy: Annotated[
        SpeedPolicy,
        _choice(
            "Speed policy",
            "optimize: choose a speed for each leg. slowest: each ship's lowest speed.",
            SpeedPolicy,
            "Kebijakan kecepatan",
        ),
    ] = "optimize"
    planned_speed_kn: Annotated[
        float,
        Column(
            "Planned speed",
            "The speed behind each leg's planned time, time limit and holding cost.",
            "kn",
            limits=(0.5, 60),
            usual=(3, 30),
            aliases=("Kecepatan rencana",),
        ),
    ] = 8
    buffer_share: Annotated[
        float, _margin("Buffer share", "Added to a leg's planned time to give its limit.")
    ] = 0.15
    min_buffer_h: Annotated[
        float, Column("Minimum buffer", "The least buffer a leg gets.", "h", limits=(0, 10_000))
    ] = 1
    max_buffer_h: Annotated[
        float, Column("Maximum buffer", "The most buffer a leg gets.", "h", limits=(0, 10_000))
    ] = 24
    service_h: Annotated[
        float,
        replace(
            SERVICE_TIME, title="Port service time", help="Hours at each call.", advanced=False
        ),
    ] = 5
    penalty_usd_h: Annotated[
        float,
        Column(
            "Delay penalty",
            "Charged for each hour a leg runs over its limit.",
            "USD/h",
            limits=(0, 10_000_000),
            usual=(20, 100_000),
            aliases=("Denda keterlambatan",),
        ),
    ] = 2000
    sea_margin: Annotated[
        float, replace(SEA_MARGIN, help="Extra sailing time and fuel for weather and current.")
    ] = 0


class _Costs(Frozen):
    holding_usd_mt_h: Annotated[
        float | None,
        Column(
            "Holding cost",
            "The cost of carrying a ton of fuel for an hour. Blank: from the carrying rate.",
            "USD/MT/h",
            limits=(0, 100),
            usual=(0, 1),
            aliases=("Biaya simpan",),
        ),
    ] = None
    carrying_rate: Annotated[
        float,
        _share(
            "Carrying rate per year",
            "The yearly cost of holding fuel, as a share of the mean bunker price.",
            most=2,
        ),
    ] = 0.35
    stock_price_usd_mt: Annotated[
        float,
        Column(
            "Opening fuel price",
            "Charged for opening fuel that is burned and not replaced. 0 treats it as free.",
            "USD/MT",
            limits=(0, 50_000),
            usual=(150, 4_000),
            aliases=("Harga BBM awal",),
            advanced=True,
        ),
    ] = 0
    co2_t_mt: Annotated[
        float,
        Column(
            "CO2 factor",
            "Tons of CO2 from a ton of fuel. The default is for diesel.",
            "t/MT",
            limits=(0, 5),
            usual=(1, 4),
            aliases=("Faktor CO2",),
            advanced=True,
        ),
    ] = 3.206
    carbon_usd_t: Annotated[
        float,
        Column(
            "Carbon price",
            "Charged for each ton of CO2.",
            "USD/t",
            limits=(0, 10_000),
            aliases=("Harga karbon",),
            advanced=True,
        ),
    ] = 0


class _Year(Frozen):
    operating_days: Annotated[
        float,
        Column(
            "Operating days per year",
            "Days a year that ships are in service. Docking days are not costed.",
            limits=(1, 366),
            usual=(200, 366),
            aliases=("Hari operasi per tahun", "Hari operasi", "Operating days"),
            implied_unit="day/year",
            advanced=True,
        ),
    ] = 365
    operator_margin: Annotated[
        float,
        Column(
            "Operator margin",
            "Added to the cash cost before revenue is taken off, to give the subsidy.",
            kind=Kind.SHARE,
            limits=(0, 1),
            usual=(0.01, 0.5),
            aliases=("Margin operator", "Margin keuntungan"),
            advanced=True,
        ),
    ] = 0


class _Analysis(Frozen):
    baseline_policy: Annotated[
        Policy,
        _advanced(
            _choice("Baseline safety stock policy", "What Analyze compares the plan with.", Policy)
        ),
    ] = "static"
    baseline_speed_policy: Annotated[
        SpeedPolicy,
        _advanced(
            _choice("Baseline speed policy", "What Analyze compares the plan with.", SpeedPolicy)
        ),
    ] = "slowest"
    sailing_variation: Annotated[
        float,
        Column(
            "Sailing variation",
            "How much a leg's time and fuel vary from trip to trip (standard deviation). Only"
            " the risk figures use it.",
            kind=Kind.SHARE,
            limits=(0, 1),
            usual=(0.01, 0.5),
            aliases=("Variasi pelayaran",),
            advanced=True,
        ),
    ] = 0.1
    port_variation: Annotated[
        float,
        Column(
            "Port time variation",
            "How much time in port varies from call to call (standard deviation). Only the "
            "risk figures use it.",
            kind=Kind.SHARE,
            limits=(0, 2),
            usual=(0.01, 1),
            aliases=("Variasi waktu pelabuhan",),
            advanced=True,
        ),
    ] = 0.3
    accepted_risk: Annotated[
        float,
        Column(
            "Accepted risk",
            "The share of a route's round trips that may run short of fuel. Analyze finds the"
            " cheapest reserve that meets it.",
            kind=Kind.SHARE,
            limits=(0.0001, 0.5),
            aliases=("Risiko yang diterima",),
            advanced=True,
        ),
    ] = 0.001


class _Tanks(Frozen):
    tank_per_dwt_kl: Annotated[
        float | None,
        Column(
            "Tank per DWT",
            "A blank tank is density x (this x DWT + the intercept).",
            "kL",
            limits=(0, 2),
        ),
    ] = None
    tank_intercept_kl: Annotated[
        float | None,
        Column("Tank intercept", "See Tank per DWT.", "kL", limits=(-10_000, 10_000)),
    ] = None


class _Search(Frozen):
    solver: Annotated[
        SolverName,
        _advanced(
            _choice(
                "Solver",
                "auto: CPLEX if it is installed and can take the model, else CBC, else HiGHS.",
                SolverName,
            )
        ),
    ] = "auto"
    method: Annotated[
        Method,
        _advanced(
            _choice(
                "Method",
                "decomposed: route by route, and fast. single: the paper's one MILP.",
                Method,
                "Metode",
            )
        ),
    ] = "decomposed"
    time_limit_s: Annotated[
        float,
        Column(
            "Time limit",
            "Each search stops here with the best plan it has found.",
            "s",
            limits=(0.001, 86_400),
            aliases=("Batas waktu",),
            advanced=True,
        ),
    ] = 120
    gap: Annotated[
        float,
        _advanced(
            _share(
                "Optimality gap",
                "A plan proven this close to the cheapest possible counts as optimal.",
                most=0.5,
            )
        ),
    ] = 0.0001


SETTING_GROUPS: dict[str, type[Frozen]] = {
    "Title and units": _Units,
    "Fuel and reserve": _Reserve,
    "Speed and time": _Time,
    "Other costs": _Costs,
    "Year and budget": _Year,
    "Baseline and risk": _Analysis,
    "Tanks estimated from DWT": _Tanks,
    "Search for the plan": _Search,
}


class Settings(_Search, _Tanks, _Analysis, _Year, _Costs, _Time, _Reserve, _Units, Record):
    """Every setting. Pydantic lists the fields of the last base first."""

    @property
    def repeating(self) -> bool:
        return self.opening_fuel == "repeating"

    @property
    def rates(self) -> Rates:
        return Rates(self.idr_per_usd or math.nan, self.density_mt_kl)
