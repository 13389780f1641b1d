"""Replay LINERLIB's logged networks. Prints a Markdown table, and fails if a total is off.

    python -m benchmarks.linerlib CASES

CASES holds the folders linerlib-baltic, -waf and -pacific: one CSV a sheet, and the logged
results in reference/published.csv. That data has no stated licence, so it is not shipped.
"""

import argparse
import csv
import math
from pathlib import Path

from xlsolver import Case, solve
from xlsolver.case.case import with_settings
from xlsolver.reading.csv_folder import read_folder
from xlsolver.reading.reader import read

# USD a week with the logged ships pinned and with the fleet free, by a separate implementation.
EXPECTED_USD = {
    "linerlib-baltic": (608_460, 608_460),
    "linerlib-waf": (4_093_852, 3_820_722),
    "linerlib-pacific": (23_174_659, 22_925_417),
}
TOLERANCE = 1e-4


def pinned(case: Case, logged: list[dict[str, str]]) -> Case:
    pins = {
        row["Route"]: {"ship": row["Ship"], "ships": int(row["Ships deployed"])} for row in logged
    }
    services = tuple(service.model_copy(update=pins[service.route]) for service in case.services)
    return case.model_copy(update={"services": services})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    cases = parser.parse_args().cases
    print(
        "| network | services | published | logged ships pinned | fleet free |\n" + "|---" * 5 + "|"
    )
    misses = []
    for name, expected in EXPECTED_USD.items():
        case = with_settings(read(read_folder(cases / name)).case, gap=0)
        with (cases / name / "reference" / "published.csv").open(encoding="utf-8") as file:
            logged = list(csv.DictReader(file))
        published = sum(
            float(row["Bunker cost (USD)"]) + float(row["Charter cost (USD)"]) for row in logged
        )
        totals = [solve(variant).costs.total for variant in (pinned(case, logged), case)]
        cells = (f"{total:,.0f} ({total / published - 1:+.2%})" for total in totals)
        print(f"| {name} | {len(logged)} | {published:,.0f} | {' | '.join(cells)} |")
        misses += [
            f"{name}: {total:,.0f}, not {wanted:,}"
            for total, wanted in zip(totals, expected, strict=True)
            if not math.isclose(total, wanted, rel_tol=TOLERANCE)
        ]
    if misses:
        raise SystemExit("\n".join(misses))


if __name__ == "__main__":
    main()
