"""The answer: which model, why, its figures, and what the readings say by themselves."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from windlab.comparing.results import Group, Results
from windlab.fitting.run import Run
from windlab.reporting.outlook import about_exceedance, about_extremes, about_long_term
from windlab.reporting.tables.runs import parameters_text
from windlab.reporting.tables.table import number
from windlab.resource.descriptors import Figures
from windlab.sites.figures import Resource

_MOST_SITES = 3


@dataclass(frozen=True)
class KeyFigure:
    """By the model, with its interval and the readings' own figure; or by the readings alone."""

    title: str
    value: str
    unit: str
    interval: str = ""
    measured: str = ""

    def __str__(self) -> str:
        beside = "; ".join(filter(None, [self.interval, self.measured]))
        return f"{self.title}: {self.value} {self.unit}" + f" ({beside})" * bool(beside)


@dataclass(frozen=True)
class Answer:
    #: Names the model.
    lead: str
    reasons: list[str]
    figures: list[KeyFigure]
    about_sites: list[str]
    #: About the leading fits, and then about the data.
    warnings: list[str]


def answer(results: Results) -> Answer:
    groups = [group for group in results.groups if group.ranked]
    run = groups[0].headline.run if len(groups) == 1 and groups[0].headline else None
    if len(groups) == 1:
        lead, *reasons = _about_one(groups[0])
    else:
        lead, *reasons = _about_many(groups) if groups else ["No run gave a fit."]
    if results.tuning:
        best = run and f"The best single fit is {run.distribution}: {parameters_text(run)}."
        lead, *reasons = *results.tuning.conclusion, best or lead
    if results.missing:
        reasons.insert(0, f"This sweep is unfinished: {results.missing:,} runs are missing.")
    sites = results.resources
    ordinary = [site for site in sites if not site.site.maxima][:_MOST_SITES]
    about_sites = (line for site in ordinary for line in _about_site(site, len(sites) > 1))
    shown = [group.headline.run if group.headline else group.ranked[0] for group in groups]
    own = (f"{run.distribution}: {text}" for run in shown for text in run.fit_warnings)
    return Answer(
        lead,
        [*reasons, *(results.verdict.conclusion if results.verdict else ())],
        list(
            _key_figures(groups[0].resource if run else sites[0], run)
            if run or len(sites) == 1
            else ()
        ),
        [*(about_extremes(run) if run else ()), *about_sites],
        [*dict.fromkeys(own), *results.warnings],
    )


def _about_one(group: Group) -> list[str]:
    if group.headline is None:
        top = group.ranked[0]
        return [
            f"No model can be recommended for {group.label}.",
            f"{top.distribution} ({parameters_text(top, intervals=False)}) ranks first, but is "
            f"degenerate: {top.degenerate}. Try study=compare, or another distribution.",
        ]
    run, rank_by = group.headline.run, group.rank_by
    name = next(name for name, own in group.models.items() if own is run)
    fitted, score = parameters_text(run), run.ranking_score
    if score is None and not group.recommendation:
        missing = (
            f"It has no {rank_by}, so it is not ranked by merit: {run.missing_scores[rank_by]}"
        )
        return [f"The {name} fit to {group.label} has {fitted}.", missing]
    if len(group.models) == 1:
        return [
            f"The {name} fit to {group.label} has {fitted}.",
            f"Its {rank_by} is {number(score)}.",
        ]
    kind = "recommended" if group.recommendation else "best"
    return [f"The {kind} model for {group.label} is {name}: {fitted}.", group.headline.reason]


def _about_many(groups: list[Group]) -> list[str]:
    def tally(names: Iterator[str]) -> str:
        return ", ".join(f"{name} on {count}" for name, count in Counter(names).most_common(5))

    def name(group: Group, run: Run | None) -> str:
        return next((name for name, own in group.models.items() if own is run), "none")

    kind = "recommended" if any(group.recommendation for group in groups) else "best"
    leads = [(group, group.headline.run if group.headline else None) for group in groups]
    lines = [
        f"Of {len(groups)} sets of readings, the {kind} model is {tally(name(*p) for p in leads)}."
    ]
    passed = [group for group, run in leads if run is not group.ranked[0]]
    if passed:
        lines.append(
            f"On {len(passed)}, the first by {groups[0].rank_by} is passed over as degenerate or "
            f"too rich for the record: {tally(group.ranked[0].distribution for group in passed)}."
        )
    return lines


def _key_figures(resource: Resource, run: Run | None) -> Iterator[KeyFigure]:
    def rows(figures: Figures) -> list[tuple[str, str, float | None, str, str]]:
        if resource.site.maxima:
            level = ("speed_50_year", "50-year speed", figures.speed_50_year, "m/s", ".1f")
            return [level] if run else []
        energy = (
            "energy_density",
            "Energy density",
            figures.energy_density,
            "kWh/m² a year",
            ",.0f",
        )
        if resource.turbine:
            energy = ("annual_energy", "Gross energy", figures.annual_energy, "MWh a year", ",.0f")
        return [
            ("mean_speed", "Mean speed", figures.mean_speed, "m/s", ".2f"),
            ("power_density", "Power density", figures.power_density, "W/m²", ",.0f"),
            energy,
        ]

    def text(value: float | None, form: str) -> str:
        return "∞" if value is None else format(value, form)

    pairs = zip(
        rows(run.resource if run else resource.figures), rows(resource.figures), strict=True
    )
    for (key, title, value, unit, form), (_, _, measured, _, _) in pairs:
        ends = " to ".join(text(end, form) for end in run.intervals.get(key, ())) if run else ""
        beside = f"the readings give {text(measured, form)}" if run else "from the readings"
        if resource.site.maxima:
            beside = f"the highest reading is {resource.site.speed.max():{form}}"
        yield KeyFigure(
            title,
            text(value, form),
            unit,
            f"{run.task.options.confidence:.0%} interval {ends}" if run and ends else "",
            beside,
        )


def _about_site(resource: Resource, named: bool) -> Iterator[str]:
    site, figures, turbine = resource.site, resource.figures, resource.turbine_here
    height = f"{site.height:g} m" if site.height else "the sensor's unknown height"
    grade, word = resource.power_class
    yield from about_long_term(resource)
    line = (
        f"{resource.label + ': at' if named else 'At'} {height} the readings' "
        f"{site.power_density:,.0f} W/m² (air {site.air_density:.3f} kg/m³, {site.air[1]}) is "
        f"power class {grade}, {word}, by limits that are the same at any height."
    )
    if resource.speed_class:
        line += f" Their mean of {site.mean_speed:.2f} m/s is {resource.speed_class}, "
        line += f"by limits for {height}."
    monthly = resource.mean_of_monthly_means
    if monthly is not None and abs(monthly - site.mean_speed) > 0.01 * site.mean_speed:
        line += f" The mean of the {len(resource.monthly)} monthly means is {monthly:.2f} m/s."
    yield line
    if turbine:
        where = f" at {turbine.hub_height:g} m" if turbine.hub_height else ""
        if turbine.hub_height != site.height:
            where += f" (shear {site.shear[0]:.3f}, {site.shear[1]})"
        yield (
            f"On the readings, the turbine {turbine.name}{where} yields "
            f"{figures.annual_energy:,.0f} "
            f"MWh a year before losses, a capacity factor of {figures.capacity_factor:.1%}."
        )
        yield from about_exceedance(resource)
