"""The chart of cost against risk: a line for each policy, with this plan and the safe choice."""

from xlsolver.analysis.risk.assessment import Risk
from xlsolver.analysis.risk.points import ReservePoint
from xlsolver.case.settings import Policy
from xlsolver.report.render.chart import Chart, Curve, Plot, Series
from xlsolver.report.render.page import AMBER, GREY, INK, NAVY, RED, TEAL, WHITE
from xlsolver.report.sheets.charts import money_axis

MOST_POINTS = 20
_COLORS: dict[Policy, str] = {"adaptive": AMBER, "segment": TEAL, "static": NAVY}


def _mark(color: str) -> Series:
    return Series(
        color,
        "markers",
        points=1,
        marker="diamond",
        marker_pt=15,
        marker_border=WHITE,
        label="below",
        label_color=color,
        label_bold=True,
        in_legend=False,
    )


RISK_CHART = Chart(
    "risk",
    "scatter",
    (
        *(
            Series(color, "line and markers", MOST_POINTS, marker_pt=5)
            for color in _COLORS.values()
        ),
        Series(GREY, "dashes", points=2, width_pt=1.25),
        _mark(RED),
        _mark(INK),
    ),
    "The cost of each safety-stock policy against the risk of running short of fuel.",
    x_format='"1 in "#,##0',
    y_format="+#,##0;-#,##0;0",
    y_least=None,
    x_log=True,
)


def risk_plot(risk: Risk) -> Plot:
    """Costs are shown over this plan's: the differences are small beside the total."""
    plan, reserves = risk.test.plan, risk.reserves
    if reserves.own_usd is None:
        return Plot()
    over_usd = {
        point: point.cost_usd - reserves.own_usd
        for point in reserves.points
        if point.cost_usd is not None
    }
    # A tenth, so that the axis has whole numbers.
    factor, unit = money_axis(plan, (usd / 10 for usd in over_usd.values()))

    def places(*points: ReservePoint | None) -> list[tuple[float, float]]:
        return [
            (1 / point.worst.chance.shown_share, over_usd[point] * factor)
            for point in points
            if point and point.worst
        ]

    costs = [cost for _, cost in places(*reserves.points)]
    accepted = 1 / plan.case.settings.accepted_risk
    curves = [
        *(Curve(policy, places(*_line(reserves.points, policy))) for policy in _COLORS),
        Curve("Accepted risk", [(accepted, min(costs)), (accepted, max(costs))]),
        Curve("This plan", places(reserves.own)),
        Curve("Safe choice", places(reserves.choice.point if reserves.choice else None)),
    ]
    return Plot(
        "Round trips short of fuel on the worst route (safer to the right)",
        f"Cost over this plan ({unit}/{plan.period})",
        curves,
    )


def _line(points: tuple[ReservePoint, ...], policy: Policy) -> list[ReservePoint]:
    """Up to the first point with no shortage: past it the trials cannot tell risks apart."""
    line = []
    for point in points:
        if point.policy == policy and point.worst:
            line.append(point)
            if not point.worst.chance.hits:
                break
    return line[:MOST_POINTS]
