"""Estimated against published sea distances: python -m benchmarks.sea_distances FILE

FILE is a CSV with the columns From, To and Published (NM), and if it has them, From latitude,
From longitude, To latitude and To longitude.
"""

import argparse
import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np

from xlsolver.sea import places
from xlsolver.sea.globe import Floats, Point
from xlsolver.sea.paths import ALLOWANCE, sea_path, with_allowance

Leg = dict[str, str]
ALLOWANCES = [step / 200 for step in range(31)]


def by_position(leg: Leg, end: str) -> Point | None:
    if not leg.get(f"{end} latitude"):
        return None
    return Point(float(leg[f"{end} longitude"]), float(leg[f"{end} latitude"]))


def by_name(leg: Leg, end: str) -> Point | None:
    place = places.find(leg[end]).place
    return place.point if place else None


def measured(legs: list[Leg], locate: Callable[[Leg, str], Point | None]) -> Floats:
    """The shortest and the published distance of each leg that can be placed."""
    return np.array(
        [
            (path.shortest_nm, float(leg["Published (NM)"]))
            for leg in legs
            if (start := locate(leg, "From"))
            and (end := locate(leg, "To"))
            and (path := sea_path(start, end))
        ]
    )


def errors(distances_nm: Floats, allowance: float) -> Floats:
    return np.array(
        [abs(with_allowance(nm, allowance) / published - 1) for nm, published in distances_nm]
    )


def report(title: str, distances_nm: Floats, legs: int) -> None:
    table = np.array([errors(distances_nm, allowance) for allowance in ALLOWANCES])
    totals = table.sum(axis=1)
    best_without_each = (totals[:, None] - table).argmin(axis=0)
    best = ALLOWANCES[totals.argmin()]
    print(f"{title}: {len(distances_nm)} of {legs} legs. Best fit: {best:.1%}.")
    for name, error in {
        "no allowance": errors(distances_nm, 0),
        "the allowance in use": errors(distances_nm, ALLOWANCE),
        "fitted without the leg": table[best_without_each, np.arange(len(distances_nm))],
    }.items():
        print(
            f"  {name:24} median error {np.median(error):.1%}, nine in ten within "
            f"{np.quantile(error, 0.9):.1%}, {np.count_nonzero(error <= 0.15)} within 15%"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    with parser.parse_args().file.open(encoding="utf-8-sig", newline="") as file:
        legs = list(csv.DictReader(file))
    for title, locate in (("By position", by_position), ("By name alone", by_name)):
        if len(distances_nm := measured(legs, locate)):
            report(title, distances_nm, len(legs))
    names = {leg[end] for leg in legs for end in ("From", "To")}
    if unplaced := sorted(name for name in names if not places.find(name).place):
        print(f"Unknown or ambiguous: {', '.join(unplaced)}")


if __name__ == "__main__":
    main()
