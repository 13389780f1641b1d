"""The stress test's figures, against a published table, closed forms and a plain loop."""

import math
from statistics import NormalDist

import pytest

from tests.risk.loops import loop, sail_plainly
from tests.support.books import paper
from xlsolver.analysis.risk import draws, trials
from xlsolver.analysis.risk.chance import Chance
from xlsolver.analysis.risk.stress import shortages, stress_test, worst_shortage

HUB, BAY, CAY = ("Hub", 1000, 500), ("Bay", 1000, 400), ("Cay", None, 300)


def lognormal(variation):
    """The log of a draw."""
    variance = math.log(1 + variation**2)
    return NormalDist(-variance / 2, math.sqrt(variance))


def near(share, trial_count):
    return pytest.approx(share, abs=4 * math.sqrt(share * (1 - share) / trial_count))


@pytest.mark.parametrize(
    ("book", "percents"),
    [
        (paper(), [8.0, 7.2, 12.1, 2.8, 7.8]),
        (paper().setting("Safety stock policy", "segment"), [1.6, 5.8, 1.5, 2.8, 1.5]),
        (paper().setting("Safety stock policy", "static"), [0.0, 0.0, 0.2, 0.0, 0.0]),
        (paper().setting("Sailing variation", 0.2), [20.2, 29.9, 25.7, 13.5, 21.1]),
        (
            paper().set("Ports", "Chance of no fuel", 0.05, "Tanjung Uban"),
            [8.0, 16.2, 12.1, 2.8, 7.8],
        ),
    ],
)
def test_the_papers_case_matches_a_separate_implementation(book, percents):
    for found, percent in zip(shortages(book.plan()), percents, strict=True):
        rounding = 0.0005
        assert found.chance.share == pytest.approx(
            percent / 100, abs=rounding + 1.5 * found.chance.error
        )


def one_risky_leg(factor, variation):
    """The leg home is so short that only the leg out can run short."""
    book = loop(("Hub", 1000, 1000), ("Bay", 1000, 1)).setting("Adaptive safety factor", factor)
    return book.setting("Sailing variation", variation).setting("Minimum reserve (MT)", 5)


@pytest.mark.parametrize(("factor", "variation"), [(0.2, 0.1), (0.1, 0.3), (0.35, 0.1), (0.6, 0.5)])
def test_a_single_leg_matches_the_lognormal(factor, variation):
    [risk] = stress_test(one_risky_leg(factor, variation).plan()).routes
    log = lognormal(variation)
    assert risk.shortage.chance.share == near(1 - log.cdf(math.log(1 + factor)), 100_000)
    assert (risk.shortage.stretch.planned.origin, risk.shortage.dry_port) == ("Hub", None)
    assert risk.planned_mt == pytest.approx(100.1)
    assert risk.bad_trip_mt == pytest.approx(100.1 * math.exp(log.inv_cdf(0.95)), rel=0.01)
    assert risk.overrun is None


def test_one_in_a_thousand_is_told_from_two():
    def chance_at(share):
        factor = math.exp(lognormal(0.1).inv_cdf(1 - share)) - 1
        return worst_shortage(one_risky_leg(factor, 0.1).plan()).chance

    one, two = chance_at(0.001), chance_at(0.002)
    assert one.share + one.error < two.share - two.error


@pytest.mark.parametrize("opening", [0.01, "repeating"])
def test_nothing_runs_short_or_over_without_variation_even_with_no_reserve(opening):
    book = paper().setting("Sailing variation", 0).setting("Port time variation", 0)
    book.setting("Adaptive safety factor", 0).setting("Opening fuel", opening)
    test = stress_test(book.set("Ships", "Port fuel (MT/h)", 0.05).plan())
    assert [risk.shortage.chance.share for risk in test.routes] == [0] * 5
    assert all(risk.bad_trip_mt == risk.planned_mt for risk in test.routes)


def repeating(*calls):
    return loop(*calls).setting("Opening fuel", "repeating")


PLAIN_LOOP_CASES = {
    "repeating": repeating(HUB, CAY, BAY),
    "port fuel": repeating(HUB, CAY, BAY)
    .set("Ships", "Port fuel (MT/h)", 0.5)
    .setting("Port service time (h)", 30)
    .setting("Port time variation", 0.8),
    "port fuel while waiting": repeating(HUB, CAY)
    .set("Ships", "Port fuel (MT/h)", 0.2)
    .setting("Port time variation", 0.8)
    .sheet("Services", ["Route", "Frequency (days)"], ["R", 14]),
    "first port sells none, repeating": repeating(CAY, HUB, ("Key", None, 300)),
    "first port sells none, one cycle": loop(CAY, HUB, ("Key", None, 300)).setting(
        "Opening fuel", 0.13
    ),
    "no port sells": loop(CAY, ("Key", None, 300)).setting("Opening fuel", 0.23),
    "a top-up where the plan buys none": repeating(("Hub", 500, 900), ("Bay", 1500, 300)),
    "a maximum lift limits the top-up": repeating(("Hub", 500, 900), ("Bay", 1500, 300)).set(
        "Ports", "Maximum lift (MT)", 1, "Bay"
    ),
    "a port that may have none": repeating(("Hub", 1000, 900), ("Bay", 1000, 100)).set(
        "Ports", "Chance of no fuel", 0.3, "Bay"
    ),
    "a bunkering cycle": repeating(("Hub", 1000, 150), ("Cay", None, 150))
    .set("Ports", "Minimum lift (MT)", 80, "Hub")
    .set("Ports", "Chance of no fuel", 0.2, "Hub")
    .setting("Bunkering cycle (round trips)", 3),
    "a bunkering cycle from a port with none": repeating(("Cay", None, 150), ("Hub", 1000, 150))
    .set("Ports", "Minimum lift (MT)", 50, "Hub")
    .setting("Bunkering cycle (round trips)", 2),
}


@pytest.mark.parametrize("name", PLAIN_LOOP_CASES)
def test_it_matches_a_plain_loop(name):
    plan = PLAIN_LOOP_CASES[name].copy().setting("Sailing variation", 0.25).plan()
    share, dry_after = sail_plainly(plan)
    found = worst_shortage(plan)
    assert 0.03 < share < 0.8, "the case must be able to show a mistake"
    assert (plan.routes[0].bunkering_cycle > 1) == ("bunkering cycle" in name)
    assert found.chance.share == near(share, 8_000)
    assert dry_after[found.stretch.planned.origin] > 0.9 * max(dry_after.values())


@pytest.mark.parametrize("name", PLAIN_LOOP_CASES)
def test_leaving_out_calm_trials_changes_no_count(name, monkeypatch):
    plan = PLAIN_LOOP_CASES[name].plan()
    counts = []
    for share in (-1, 1):  # never pick trials out, then always
        trials.count_shortages.cache_clear()
        monkeypatch.setattr(trials, "WORTH_PICKING_SHARE", share)
        counts.append(worst_shortage(plan).chance.hits)
    assert counts[0] == counts[1] > 0


def test_a_dry_port_is_named_only_when_it_causes_most_shortages():
    def cause(chance):
        book = repeating(HUB, CAY).set("Ports", "Chance of no fuel", chance, "Hub")
        return worst_shortage(book.plan()).dry_port

    assert (cause(0.5), cause(0.01)) == ("Hub", None)


def timed(**services):
    """100 hours at sea on one leg, and next to nothing else."""
    book = repeating(("Hub", 1000, 999), ("Bay", 1000, 1)).setting("Port service time (h)", 0)
    return book.sheet("Services", ["Route", *services], ["R", *services.values()])


@pytest.mark.parametrize(
    ("services", "limit_h"),
    [
        ({"Maximum round trip (days)": 4.25}, 102),
        ({"Frequency (days)": 4.5}, 108),
        ({"Frequency (days)": 4.5, "Maximum round trip (days)": 4.25}, 102),
        ({"Frequency (days)": 4.5, "Maximum round trip (days)": 9}, 108),
        ({"Frequency (days)": 2.5}, 120),
    ],
)
def test_overrun_and_its_slack_match_the_lognormal(services, limit_h):
    [risk] = stress_test(timed(**services).set("Ships", "Count", 2).plan()).routes
    log = lognormal(0.1)
    assert risk.overrun.limit_h == limit_h
    assert risk.overrun.chance.share == near(1 - log.cdf(math.log(limit_h / 100)), 100_000)
    needed_h = 100 * math.exp(log.inv_cdf(0.9)) - limit_h
    assert risk.overrun.slack_needed_h == pytest.approx(max(0, needed_h + 0.5), abs=0.7)


def test_time_in_port_counts_towards_overrun():
    book = timed(**{"Maximum round trip (days)": 6.25}).setting("Sailing variation", 0)
    [risk] = stress_test(book.set("Ports", "Service time (h)", 40, "Bay").plan()).routes
    assert risk.overrun.chance.share == near(1 - lognormal(0.3).cdf(math.log(50 / 40)), 100_000)


def test_a_plan_exactly_on_its_limit_does_not_overrun_without_variation():
    book = timed(**{"Maximum round trip (days)": 100 / 24}).setting("Sailing variation", 0)
    assert stress_test(book.plan()).routes[0].overrun.chance.share == 0


def test_the_same_input_gives_the_same_figures_and_fresh_trials_differ():
    def figures():
        draws._array.cache_clear()
        trials.count_shortages.cache_clear()
        test = stress_test(paper().plan())
        return [(risk.shortage.chance, risk.bad_trip_mt) for risk in test.routes]

    first = figures()
    assert figures() == first
    fresh = [found.chance for found in shortages(paper().plan(), fresh=True)]
    assert all(new != old for new, (old, _) in zip(fresh, first, strict=True))


def test_a_stricter_accepted_risk_gets_more_trials():
    chance = worst_shortage(one_risky_leg(0.2, 0.1).setting("Accepted risk", 0.0001).plan()).chance
    assert chance.trials == 500_000
    assert chance.share == near(1 - lognormal(0.1).cdf(math.log(1.2)), 500_000)


@pytest.mark.parametrize(
    ("chance", "words", "with_error"),
    [
        (Chance(8_200, 100_000), "1 round trip in 12", "8.2% ± 0.2%"),
        (Chance(86, 100_000), "1 round trip in 1,200", "0.09% ± 0.02%"),
        (Chance(1, 100_000), "1 round trip in 100,000", "0.001% ± 0.003%"),
        (Chance(0, 100_000), "under 1 round trip in 33,000", "none in the trials"),
        (Chance(0, 100_000, 3), "under 1 round trip in 100,000", "none in the trials"),
        (Chance(75_000, 100_000, 2), "1 round trip in 2", "50.0% ± 0.3%"),
        (Chance(71_000, 100_000), "7 round trips in 10", "71.0% ± 0.3%"),
        (Chance(100_000, 100_000), "almost every round trip", "100.000% ± 0.003%"),
    ],
)
def test_a_chance_in_words(chance, words, with_error):
    assert (str(chance), chance.with_error()) == (words, with_error)
