"""Risk as a planner meets it: in Analyze's JSON, sheets and warnings."""

import openpyxl
import pytest

from tests.risk.loops import loop
from tests.support.books import paper, run, usd

pytestmark = pytest.mark.slow


def analyzed(capsys, book):
    """The JSON, the standard error, and a function that gives a sheet's rows without blanks."""
    status, result, err = run(capsys, "analyze", book.save(), "--json", "--out", "out.xlsx")
    assert status == 0
    report = openpyxl.load_workbook("out.xlsx", data_only=True)

    def rows(sheet, first_column=2):
        cells = report[sheet].iter_rows(min_col=first_column, values_only=True)
        return [[cell for cell in row if cell is not None] for row in cells]

    return result, err, rows


def text_of(rows):
    return " ".join(str(cell) for row in rows for cell in row)


def test_the_papers_risk_in_json_and_on_the_sheets(capsys):
    book = paper().sheet(
        "Scenarios",
        ["Scenario", "Change", "Applies to", "Value"],
        ["Rough", "Setting", "Sailing variation", 0.2],
    )
    result, _, rows = analyzed(capsys, book)

    risks = [route["risk"] for route in result["routes"]]
    shares = [risk["short_of_fuel"] for risk in risks]
    assert shares == pytest.approx([0.08, 0.072, 0.121, 0.028, 0.078], abs=0.003)
    assert [risk["overrun"] for risk in risks] == [None] * 5
    choice = result["safe_choice"]
    assert (choice["policy"], choice["factor"]) == ("segment", 0.39)
    assert choice["costs"]["total"] == usd(1_066_152 + 131_656)
    assert 0 < choice["short_of_fuel"] <= 0.001

    worst = next(row for row in rows("Risk") if row[:1] == ["Route 3"])
    assert worst[1:4] == ["1 in 8", "12.1% ± 0.2%", "Tanjung Perak back to Tanjung Perak"]
    assert worst[4:] == pytest.approx([91.3, 104.9], abs=0.2)
    assert "Safety stock policy to segment and Adaptive safety factor to 39%" in text_of(
        rows("Risk")
    )
    assert ["Tanjung Uban", "Route 2", pytest.approx(21.2, abs=0.05), "Tanjung Priok"] in rows(
        "Risk"
    )
    assert "3 in 10" in next(row for row in rows("What-ifs") if row[:1] == ["Rough"])
    assert "1 in 17" in next(row for row in rows("Comparison") if row[:1] == ["segment"])
    for sheet in ("Risk", "What-ifs", "Comparison", "Dashboard"):
        assert "assumed variation" in text_of(rows(sheet, 1))

    # The last two curves mark this plan and the safe choice: 1 in how many, and the extra cost.
    marks = rows("xlsolver risk", 1)[3][-4:]
    assert marks == pytest.approx([1 / 0.121, 0, 1 / 0.00086, 1_477], rel=0.01)


def test_no_shortage_is_never_shown_as_zero(capsys):
    book = loop(("Hub", 1000, 300), ("Cay", None, 300)).setting("Minimum reserve (MT)", 90)
    result, _, rows = analyzed(capsys, book)
    assert result["routes"][0]["risk"]["short_of_fuel"] == 0
    route = next(row for row in rows("Risk") if row[:1] == ["R"])
    assert route[1:3] == ["under 1 in 33,000", "none in the trials"]


def test_with_no_safe_choice_the_json_has_none_and_the_sheet_says_why(capsys):
    book = loop(("Hub", 1000, 500), ("Cay", None, 500), tank_mt=115)
    result, _, rows = analyzed(capsys, book)
    assert result["safe_choice"] is None
    assert "mostly from Hub back to Hub" in text_of(rows("Risk"))


def test_the_slack_in_the_overrun_warning_is_just_enough(capsys):
    def with_limit(hours):
        book = loop(("Hub", 1000, 500), ("Bay", 1000, 500))
        book.sheet("Services", ["Route", "Maximum round trip (days)"], ["R", hours / 24])
        result, err, _ = analyzed(capsys, book)
        return result["routes"][0]["risk"], err

    risk, err = with_limit(111)
    slack_h = risk["slack_needed_h"]
    assert f"{slack_h} h on Route R" in err and "assumed variation" in err
    assert with_limit(111 + slack_h - 1)[0]["overrun"] > 0.1
    cured, err = with_limit(111 + slack_h)
    assert cured["overrun"] < 0.1 and "slack" not in err
