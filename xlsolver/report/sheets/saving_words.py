"""The saving against the baseline, in sentences."""

from xlsolver.analysis.study import Study
from xlsolver.problems import NoPlanError
from xlsolver.words import listed


def saving_lines(study: Study) -> list[str]:
    comparison, period = study.comparison, study.plan.period
    saving, baseline, settings = comparison.saving, comparison.baseline.plan, comparison.settings
    speeds = "slowest" if settings.speed_policy == "slowest" else "optimized"
    name = f"The baseline ({settings.policy} reserve, {speeds} speeds)"
    if not (baseline and saving):
        impossible = isinstance(comparison.baseline.failure, NoPlanError)
        return [f"{name} {'has no plan' if impossible else 'was not solved'}: see Comparison."]
    total_usd, base_usd = saving.total.total, baseline.costs.total
    share = f" ({abs(total_usd) / base_usd:.1%})" if base_usd else ""
    lines = [
        f"This plan {'saves' if total_usd > -0.5 else 'costs an extra'} USD "
        f"{abs(total_usd):,.0f}{share} against the baseline.",
        f"{name} costs USD {base_usd:,.0f} a {period}.",
    ]
    if not saving.proven:
        lines.append("These figures are uncertain: the time limit stopped a search.")
    if comparison.speeds_freed:
        lines.append(
            "The frequencies rule out the slowest speeds, so the baseline's are optimized."
        )
    if not (saving.recurring and saving.one_off):
        return [*lines, "How much recurs is unknown: no plan was found on a repeating cycle."]
    split = ""
    if saving.from_speed_usd is not None and saving.from_policy_usd is not None:
        parts = (f"{saving.from_speed_usd:z,.0f} speed", f"{saving.from_policy_usd:z,.0f} policy")
        split = f" ({listed(parts)})"
    lines.append(f"Recurring saving, each {period}: USD {saving.recurring.total:z,.0f}{split}.")
    if abs(saving.one_off.total) >= 0.5:
        lines.append(f"One-off, from the fuel left in the tanks: USD {saving.one_off.total:,.0f}.")
    return lines
