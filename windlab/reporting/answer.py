"""The answer in a few plain sentences."""

from collections import Counter

from windlab.reporting.results import Group, Results
from windlab.reporting.tables.runs import parameters_text
from windlab.reporting.tables.table import number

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
    for site in results.sites[:_MOST_SITES]:
        lines += _about_site(site, named=len(results.sites) > 1)
    return lines + (results.verdict["conclusion"] if results.verdict else [])


def _about_models(group: Group) -> list[str]:
    (name, best), *rest = group.models.items()
    rank_by, score = group.options.rank_by, group.score(best)
    fitted = parameters_text({"params": best["params"]} if rest else best)
    if score is None:
        return [f"No fit has any {rank_by}, so none is best: {best['missing_scores'][rank_by]}"]
    if not rest:
        return [f"The {name} fit to {group.label} has {fitted}; its {rank_by} is {number(score)}."]
    line = f"The best model for {group.label} is {name} ({fitted}), with {rank_by} {number(score)}"
    runner_up, second = rest[0][0], group.score(rest[0][1])
    if second is not None:
        line += f", {abs(second - score):.2g} ahead of {runner_up}"
    if group.recommendation is None:
        return [f"{line}."]
    return [f"{line}.", f"Recommended: {group.recommendation['reason']}"]


def _about_many(groups: list[Group]) -> list[str]:
    def tally(names: list[str]) -> str:
        return ", ".join(f"{name} on {count}" for name, count in Counter(names).most_common(5))

    firsts = tally([next(iter(group.models)) for group in groups])
    lines = [
        f"Of {len(groups)} sets of readings, the best {groups[0].options.rank_by} goes to {firsts}."
    ]
    if chosen := [group.recommendation["distribution"] for group in groups if group.recommendation]:
        lines.append(
            f"Recommended, as the simplest not clearly worse than the best: {tally(chosen)}."
        )
    return lines


def _about_site(group: Group, named: bool) -> list[str]:
    site, energy = group.figures, group.figures["energy"]
    line = f"{group.label}: the" if named else "The"
    line += (
        f" mean speed is {site['mean_speed']:.2f} m/s and the power density "
        f"{site['power_density']:,.0f} W/m² (air {site['air_density']:.3f} kg/m³, "
        f"{site['air_density_source']}): power class {site['power_class']}, "
        f"{site['power_class_name']}"
    )
    line += f"; by mean speed, {site['speed_class']}." if site["speed_class"] else "."
    monthly = site["mean_of_monthly_means"]
    if monthly is not None and abs(monthly - site["mean_speed"]) > 0.01 * site["mean_speed"]:
        line += f" The mean of the {len(site['monthly'])} monthly means is {monthly:.2f} m/s."
    if energy is None:
        return [line]
    where = f" at {energy['hub_height']:g} m" if energy["hub_height"] else ""
    if energy["hub_height"] != site["height"]:
        where += f" (shear {site['shear']:.3f}, {site['shear_source']})"
    yields = (
        f"The turbine {energy['turbine']}{where} would yield {energy['annual_energy']:,.0f} MWh "
        f"a year before losses, a capacity factor of {energy['capacity_factor']:.1%}"
    )
    for name, run in list(group.models.items())[:1]:
        if (modelled := run["resource"].get("annual_energy")) is not None:
            yields += f"; {name} gives {modelled:,.0f} MWh"
    return [line, f"{yields}."]
