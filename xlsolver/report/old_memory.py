"""Read the inputs as format 1 remembered them: as text, under that release's English labels.

The labels here are what is in saved workbooks. They stay, whatever the sheets come to say.
"""

import hashlib
import json
from collections import Counter
from contextlib import suppress

from xlsolver.case.case import INPUT_SHEETS, Case, InputSheet
from xlsolver.case.columns import Kind
from xlsolver.report.edits import Records, Stored, keyed_rows
from xlsolver.words import figure, titled

Labelled = dict[str, dict[str, dict[str, str]]]  # by sheet, row and header

_SHEETS = {
    "ships": ("Ships", "{ship}"),
    "speeds": ("Speeds", "{ship} at {speed_kn} kn"),
    "ports": ("Ports", "{port}"),
    "legs": ("Routes", "{route}, {origin} to {destination}"),
    "demand": ("Demand", "{route} cargo, {origin} to {destination}"),
    "services": ("Services", "{route}"),
    "settings": ("Settings", ""),
    "scenarios": ("Scenarios", "{scenario}"),
    "price_steps": ("Price steps", "{change:+.1%}"),
}
_FIELDS = {
    "Capacity (TEU)": "capacity_teu",
    "Tank (MT)": "tank_mt",
    "Operating cost (USD/h)": "cost_usd_h",
    "DWT": "dwt",
    "Count": "count",
    "Fuel on board (MT)": "on_board_mt",
    "Port fuel (MT/h)": "port_fuel_mt_h",
    "Draft (m)": "draft_m",
    "Fuel (MT/h)": "fuel_mt_h",
    "Bunker price (USD/MT)": "price_usd_mt",
    "Bunkering": "bunkering",
    "Bunkering fee (USD)": "fee_usd",
    "Minimum lift (MT)": "min_lift_mt",
    "Maximum lift (MT)": "max_lift_mt",
    "Service time (h)": "service_h",
    "Maximum draft (m)": "max_draft_m",
    "Distance (NM)": "distance_nm",
    "Load (TEU)": "load_teu",
    "Time limit (h)": "limit_h",
    "TEU": "teu",
    "Frequency (days)": "frequency_days",
    "Ship": "ship",
    "Ships deployed": "ships",
    "Plan title": "title",
    "Safety stock policy": "policy",
    "Adaptive safety factor": "safety_factor",
    "Static safety stock": "static_share",
    "Opening fuel": "opening_fuel",
    "Speed policy": "speed_policy",
    "Planned speed (kn)": "planned_speed_kn",
    "Buffer share": "buffer_share",
    "Minimum buffer (h)": "min_buffer_h",
    "Maximum buffer (h)": "max_buffer_h",
    "Port service time (h)": "service_h",
    "Delay penalty (USD/h)": "penalty_usd_h",
    "Holding cost (USD/MT/h)": "holding_usd_mt_h",
    "Carrying rate per year": "carrying_rate",
    "Fuel density (MT/kL)": "density_mt_kl",
    "Tank per DWT (kL)": "tank_per_dwt_kl",
    "Tank intercept (kL)": "tank_intercept_kl",
    "Minimum reserve (MT)": "min_reserve_mt",
    "Tank fill limit": "fill_limit",
    "Opening fuel price (USD/MT)": "stock_price_usd_mt",
    "Exchange rate (IDR/USD)": "idr_per_usd",
    "CO2 factor (t/MT)": "co2_t_mt",
    "Carbon price (USD/t)": "carbon_usd_t",
    "Baseline safety stock policy": "baseline_policy",
    "Baseline speed policy": "baseline_speed_policy",
    "Solver": "solver",
    "Time limit (s)": "time_limit_s",
    "Optimality gap": "gap",
    "Change": "change",
    "Applies to": "target",
    "Value": "value",
}


def records_from(labelled: Labelled, case: Case) -> Records:
    """A label cannot be taken apart, so it gets the key of the row of `case` that would have it."""
    records: Records = {}
    for sheet in INPUT_SHEETS:
        if sheet.attribute in _SHEETS:
            keys, rows = _keys_by_label(case, sheet), labelled.get(_SHEETS[sheet.attribute][0], {})
            records[sheet.attribute] = {
                keys.get(label, label): {
                    name: _parsed(text, sheet.record_fields[name].column.kind)
                    for header, text in row.items()
                    if (name := _FIELDS.get(header, "")) in sheet.record_fields
                }
                for label, row in rows.items()
            }
    return records


def old_digest(labelled: Labelled) -> str:
    """What format 1 stored to tell whether its analysis was for these inputs."""
    return hashlib.sha256(json.dumps(labelled).encode()).hexdigest()


def _keys_by_label(case: Case, sheet: InputSheet) -> dict[str, str]:
    keys, seen = {}, Counter[str]()
    for key, row in keyed_rows(case, sheet):
        parts = dict(row)
        parts["ship"] = titled("Ship", parts.get("ship") or "")
        parts["route"] = titled("Route", parts.get("route", ""))
        parts["speed_kn"] = figure(parts.get("speed_kn", 0))
        label = _SHEETS[sheet.attribute][1].format(**parts)
        seen[label] += 1
        keys[label if seen[label] == 1 else f"{label} ({seen[label]})"] = key
    return keys


def _parsed(text: str, kind: Kind) -> Stored:
    if kind is Kind.YES_NO:
        return text == "yes"
    if kind not in (Kind.NAME, Kind.TEXT, Kind.CHOICE):
        with suppress(ValueError):
            return float(text.replace(",", "").removesuffix("%")) / (100 if "%" in text else 1)
    return text
