"""Each rule that can leave no plan has its own explanation, and the fix it names works."""

import pytest

from tests.analysis.advice import follow, refusal, ways_out
from tests.support.books import paper

pytestmark = pytest.mark.slow
PRICE = "Bunker price (USD/MT)"
SERVICE = ["Route", "Frequency (days)", "Ship", "Ships deployed"]


def reasons(book):
    return "\n".join(map(str, refusal(book)))


def one_route():
    return paper().first_routes(1).setting("Opening fuel", "repeating")


def scheduled(*services):
    book = paper().first_routes(len(services)).setting("Opening fuel", "repeating")
    return book.sheet("Services", SERVICE, *([f"Route {r}", *s] for r, s in enumerate(services, 1)))


def pinned(ship):
    return paper().sheet("Services", ["Route", "Ship"], ["Route 4", ship])


EXPLAINED = [
    (
        paper().put("Routes", "E18", 400),
        "Route 4 carries 400 TEU from Tanjung Perak; the largest ship takes 290. Cut the Load "
        "from Tanjung Perak to 290 TEU. Or use a larger ship",
    ),
    (
        paper().put("Routes", "E2", 200),
        "Routes 1, 4 and 5 all need one of Ships 4 and 5: at least 3 ships, and the fleet has "
        "2. The others are out of service, or ruled out by load, draft, fuel, pin or time. Add 1 "
        "ship: raise the Count of Ship 4 to 2. To do so, add the column 'Count'.",
    ),
    (paper().set("Ships", "Count", 0, "Ship 4"), "Routes 4 and 5 both need Ship 5"),
    (paper().set("Ships", "Count", 0), "Route 1 needs a ship, but every ship is out of service"),
    (
        pinned("Ship 1"),
        "Route 4 carries 254 TEU from Tanjung Perak; its pinned ship, Ship 1, takes 125",
    ),
    (
        pinned("Ship 5").set("Ships", "Count", 0, "Ship 5"),
        "its pinned ship, Ship 5, is out of service",
    ),
    (
        paper().set("Ships", "Draft (m)", 6).set("Ports", "Maximum draft (m)", 5, "Tahuna"),
        "Route 1 calls at Tahuna, which allows a draft of 5 m; Ship 1 draws 6 m",
    ),
    (
        one_route().set("Ports", "Bunkering", "no"),
        "Route 1 runs out of fuel: none of its ports sells any, and Tanjung Perak is switched off",
    ),
    (
        one_route().set("Ports", "Maximum lift (MT)", 30),
        "the maximum lift of 30.0 MT at Tanjung Perak is 6.1 MT too small",
    ),
    (
        one_route().set("Ports", "Minimum lift (MT)", 700),
        "as large as the minimum lift (700.0 MT at Tanjung Perak, Makassar and Tahuna)",
    ),
    (
        one_route()
        .set("Ships", "Tank (MT)", 279)
        .set("Ports", "Minimum lift (MT)", 270)
        .setting("Speed policy", "slowest"),
        "cannot be fuelled in lots as large as the minimum lift (270.0 MT at Tanjung Perak",
    ),
    (
        paper().set("Ports", "Maximum lift (MT)", 20, "Tanjung Priok"),
        "the maximum lift of 20.0 MT at Tanjung Priok is 0.8 MT too small",
    ),
    (paper().setting("Minimum reserve (MT)", 600), "with its Minimum reserve of 600.0 MT"),
    (paper().setting("Tank fill limit", 0.15), "at the Tank fill limit"),
    (
        paper().setting("Safety stock policy", "static").setting("Static safety stock", 0.9),
        "with its static reserve",
    ),
    (
        scheduled([7]),
        "Route 1 takes Ship 5 8.2 days at 12.9 kn, the fastest it may sail. So a departure "
        "every 7 days needs 2 ships; the fleet has 1. Raise the Frequency of Route 1 to 8.2 "
        "days. Or raise the Count of Ship 5 to 2",
    ),
    (scheduled([7, "Ship 1", 1]).set("Ships", "Count", 5), "needs 2 ships; Ships deployed pins 1"),
    (scheduled([7, "Ship 1", 3]), "Route 1 is pinned to 3 ships, and the fleet has 1 of Ship 1"),
    (
        scheduled([7, "Ship 1"], [7, "Ship 1"]).set("Ships", "Count", 3),
        "Routes 1 and 2 both need Ship 1: at least 4 ships, and the fleet has 3",
    ),
    (
        scheduled([11, "Ship 1"]).set("Ships", "Tank (MT)", 80),
        "Raise the Tank of Ship 1 to 97.2 MT. Or raise the Frequency of Route 1 to 11.5 days",
    ),
    (
        scheduled([7], [7], [7])
        .set("Ships", "Count", 0)
        .set("Ships", "Count", 3, lambda row: row[0] in ("Ship 1", "Ship 3")),
        "The fleet cannot be split to keep every frequency: Route 1 needs 2 of Ship 1 or 2 of "
        "Ship 3",
    ),
]


@pytest.mark.parametrize(("book", "explanation"), EXPLAINED)
def test_the_reason_is_given_in_the_planners_words_and_its_advice_gives_a_plan(book, explanation):
    problems = refusal(book)
    assert explanation in " ".join(map(str, problems))
    mended = book.copy()
    for problem in problems:
        follow(mended, *ways_out(problem)[0])
    assert mended.plan().status == "optimal"


def test_the_fuel_named_for_a_dry_first_port_is_just_enough():
    book = paper().set("Ports", PRICE, None, "Tanjung Priok")
    book.sheet("Services", ["Route", "Ship"], ["Route 2", "Ship 2"])
    expected = "Route 2 leaves Tanjung Priok, which sells no fuel, with 2.5 MT and needs 24.5 MT"
    assert expected in reasons(book)
    assert "needs 24.5 MT" in reasons(book.set("Ships", "Fuel on board (MT)", 24.4, "Ship 2"))
    assert book.set("Ships", "Fuel on board (MT)", 24.5, "Ship 2").plan().status == "optimal"


def test_the_tank_shortfall_named_is_just_enough():
    book = one_route().set("Ships", "Tank (MT)", 50)
    stretch = "cannot cover the stretch of Route 1 from Tahuna to Tanjung Perak"
    assert f"{stretch} with its adaptive reserve. Its tank is 7.4 MT short" in reasons(book)
    assert stretch in reasons(book.set("Ships", "Tank (MT)", 57.3))
    assert book.set("Ships", "Tank (MT)", 57.4).plan().status == "optimal"


def test_every_reason_is_given_at_once():
    book = paper().put("Routes", "E18", 400).set("Ports", PRICE, None, "Tanjung Priok")
    assert [problem.what[:7] for problem in refusal(book)] == ["Route 2", "Route 4"]
