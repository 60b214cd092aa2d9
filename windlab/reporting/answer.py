"""The answer in a few plain sentences."""

from collections import Counter

from windlab.comparing.results import Group, Results
from windlab.reporting.tables.runs import parameters_text
from windlab.reporting.tables.table import number
from windlab.sites.figures import Resource

_MOST_SITES = 3


def sentences(results: Results) -> list[str]:
    ranked = [group for group in results.groups if group.ranked]
    lines = []
    if results.missing:
        lines.append(f"This sweep is unfinished: {results.missing:,} runs are missing.")
    if not ranked:
        lines.append("No run gave a fit.")
    elif len(ranked) == 1:
        lines += _about_models(ranked[0])
    else:
        lines += _about_many(ranked)
    for site in results.resources[:_MOST_SITES]:
        group = next((group for group in ranked if group.resource is site), None)
        lines += _about_site(site, group, named=len(results.resources) > 1)
    return lines + (list(results.verdict.conclusion) if results.verdict else [])


def _about_models(group: Group) -> list[str]:
    (name, best), *rest = group.models.items()
    rank_by, score = group.rank_by, best.ranking_score
    fitted = parameters_text(best, intervals=not rest)
    if score is None:
        return [f"No fit has any {rank_by}, so none is best: {best.missing_scores[rank_by]}"]
    if not rest:
        return [f"The {name} fit to {group.label} has {fitted}; its {rank_by} is {number(score)}."]
    line = f"The best model for {group.label} is {name} ({fitted}), with {rank_by} {number(score)}"
    runner_up, second = rest[0][0], rest[0][1].ranking_score
    if second is not None:
        line += f", {abs(second - score):.2g} ahead of {runner_up}"
    if group.recommendation is None:
        return [f"{line}."]
    return [f"{line}.", f"Recommended: {group.recommendation.reason}"]


def _about_many(groups: list[Group]) -> list[str]:
    def tally(names: list[str]) -> str:
        return ", ".join(f"{name} on {count}" for name, count in Counter(names).most_common(5))

    firsts = tally([next(iter(group.models)) for group in groups])
    lines = [f"Of {len(groups)} sets of readings, the best {groups[0].rank_by} goes to {firsts}."]
    if chosen := [group.recommendation.distribution for group in groups if group.recommendation]:
        lines.append(
            f"Recommended, as the simplest not clearly worse than the best: {tally(chosen)}."
        )
    return lines


def _about_site(resource: Resource, group: Group | None, named: bool) -> list[str]:
    site, figures, turbine = resource.site, resource.figures, resource.turbine_here
    line = f"{resource.label}: the" if named else "The"
    line += (
        f" mean speed is {site.mean_speed:.2f} m/s and the power density "
        f"{site.power_density:,.0f} W/m² (air {site.air_density:.3f} kg/m³, {site.air[1]}): "
        "power class {}, {}".format(*resource.power_class)
    )
    line += f"; by mean speed, {resource.speed_class}." if resource.speed_class else "."
    monthly = resource.mean_of_monthly_means
    if monthly is not None and abs(monthly - site.mean_speed) > 0.01 * site.mean_speed:
        line += f" The mean of the {len(resource.monthly)} monthly means is {monthly:.2f} m/s."
    if turbine is None:
        return [line]
    where = f" at {turbine.hub_height:g} m" if turbine.hub_height else ""
    if turbine.hub_height != site.height:
        where += f" (shear {site.shear[0]:.3f}, {site.shear[1]})"
    yields = (
        f"The turbine {turbine.name}{where} would yield {figures.annual_energy:,.0f} MWh "
        f"a year before losses, a capacity factor of {figures.capacity_factor:.1%}"
    )
    for name, run in list(group.models.items())[:1] if group else ():
        if run.resource.annual_energy is not None:
            yields += f"; {name} gives {run.resource.annual_energy:,.0f} MWh"
    return [line, f"{yields}."]
