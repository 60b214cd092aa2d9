"""Typed values as plain data, for results.json, the journal and the Python API.

Every key here is released, and stays for good.
"""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from windlab.arrays import finite_or_none
from windlab.comparing.recommendation import SCORE
from windlab.comparing.results import Group, Results
from windlab.comparing.tuning import Trial, Tuning
from windlab.comparing.verdict import Spread, Verdict
from windlab.fitting.degeneracy import degeneracy
from windlab.fitting.exceedance import CHANCES, HORIZONS, LEFT_OUT, Exceedance, exceedance
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.resource.descriptors import Descriptors, Figures
from windlab.resource.profiles import Profile
from windlab.resource.sectors import sector_centres
from windlab.sites.figures import Resource
from windlab.sites.site import Site

Document = dict[str, Any]

FORMAT_VERSION = 1
_RUN_FIELDS = [item.name for item in fields(Run)][1:]
_OF_EVERY_RUN = _RUN_FIELDS[: _RUN_FIELDS.index("n_parameters")]
_OF_A_FIT = _RUN_FIELDS[: _RUN_FIELDS.index("intervals")]
_SITE_OF_A_RUN = (
    "name", "split", "part", "height", "n_valid", "n_calm", "mean_speed", "power_density",
    "air_density", "digest",
)  # fmt: skip
_MEASURED = ("mean_speed", "power_density", "n_valid", "start", "end")


def _picked(value: object, *names: str) -> Document:
    return {name: getattr(value, name) for name in names}


def summary(site: Site) -> Document:
    origin, period = site.origin, site.period
    dated = None if origin.typical_year else period
    return {
        **_picked(site, "name", "split", "part", "height"),
        "n_valid": site.n_valid,
        "n_calm": site.n_calm,
        "mean_speed": site.mean_speed,
        "power_density": finite_or_none(site.power_density),
        "air_density": site.air[0],
        "air_density_source": site.air[1],
        "format": origin.format,
        "speed_column": origin.column,
        "unit": origin.unit,
        "measured_height": origin.height,
        "shear": site.shear[0],
        "shear_source": site.shear[1],
        "start": dated and dated.start,
        "end": dated and dated.end,
        "interval": period and period.interval,
        "coverage": period.coverage if period and site.split in (None, "year", "station") else None,
        "left_out": {} if site.whole else dict(origin.left_out),
        "calm_threshold": site.calm_threshold,
        "step": site.rounding.step,
        "starting_threshold": site.rounding.threshold,
        "digest": site.digest,
        "warnings": list(site.warnings),
        "weights": site.options.weights,
        "long_term": _long_term(site),
        "maxima": site.maxima and asdict(site.maxima) | {"speeds": site.speed.tolist()},
    }


def _long_term(site: Site) -> Document | None:
    if not (site.long_term and site.source) or site.whole:
        return None
    made, measured = site.long_term, summary(site.source)
    return {
        "reference": made.name,
        **asdict(made.relation),
        "lag_hours": made.overlap.lag,
        "overlap_days": made.overlap_days,
        "pairs": made.overlap.rows.size,
        "measured": {key: measured[key] for key in _MEASURED},
    }


def _exceedance(found: Exceedance) -> Document:
    def levels(years: int) -> Document:
        energies = {f"p{chance}": found.energy(chance, years) for chance in CHANCES}
        return {"years": years, **energies, "deviation": found.deviation(years)}

    return {
        "levels": [levels(years) for years in HORIZONS],
        "parts": [asdict(part) for part in (*found.errors, found.one_year)],
        "left_out": LEFT_OUT,
    }


def resource(found: Resource) -> Document:
    def wind(row: Profile, *more: str) -> Document:
        return _picked(row, "count", "mean_speed", "power_density", *more)

    turbine, centres = found.turbine_here, iter(sector_centres(found.n_sectors))
    monthly = [
        {
            "month": month,
            **wind(row, "shape", "scale"),
            "energy_density": row.monthly_energy_density,
        }
        for month, row in found.monthly.items()
    ]
    sectors = [
        {"sector": label, "direction": next(centres, None), **asdict(row)}
        for label, row in found.sectors.items()
    ]
    energy = turbine and {"turbine": turbine.name} | _picked(turbine, "hub_height", "rated_power")
    return summary(found.site) | {
        "warnings": [*found.site.warnings, *(turbine.warnings if turbine else ())],
        "descriptors": asdict(found.descriptors),
        "energy_density": found.figures.energy_density,
        "power_class": found.power_class[0],
        "power_class_name": found.power_class[1],
        "speed_class": found.speed_class,
        "energy": energy and energy | _picked(found.figures, "annual_energy", "capacity_factor"),
        "exceedance": (levels := exceedance(found)) and _exceedance(levels),
        "monthly": monthly or None,
        "daily": [{"hour": hour, **wind(row)} for hour, row in found.daily.items()] or None,
        "mean_of_monthly_means": found.mean_of_monthly_means,
        "sectors": sectors or None,
    }


def figures(run: Run) -> Document:
    """Those of a turbine are there only with one. Maxima have their own."""
    if run.status != "ok":
        return {}
    if run.task.site.maxima:
        return _picked(run.resource, "mean_speed", "speed_50_year")
    turbine = ("annual_energy", "capacity_factor") if run.task.turbine else ()
    return _picked(run.resource, "mean_speed", "power_density", "energy_density", *turbine)


def run_alone(run: Run) -> Document:
    """What does not depend on other runs."""
    document = _picked(run, "distribution", "optimizer", "metric", "seed", *_OF_EVERY_RUN)
    if run.status == "ok":
        document |= _picked(run, *_OF_A_FIT)
        document |= {"resource": figures(run), "descriptors": asdict(run.descriptors)}
    if run.intervals:
        document |= _picked(run, "intervals", "block_length")
        document["confidence"] = run.task.options.confidence
    return document


def run_to_journal(run: Run) -> Document:
    return run_alone(run) | {"_draws": run.draws, "_trace": run.trace.tolist()}


def run_from_journal(document: Document, task: Task) -> Run:
    values = {name: document[name] for name in _RUN_FIELDS if name in document}
    values["resource"] = Figures(**document.get("resource", {}))
    values["descriptors"] = Descriptors(**document.get("descriptors", {}))
    if document["status"] == "ok" and "degenerate" not in document:  # as the first release wrote it
        values["degenerate"] = degeneracy(task.problem, np.array([*document["params"].values()]))
    trace = np.reshape(document.get("_trace") or document.get("convergence") or [], (-1, 2))
    return Run(task, **values, draws=document.get("_draws", ()), trace=trace)


def _standing(group: Group, run: Run) -> Document:
    chance = {"chance_first": group.chance_first[run]} if run in group.chance_first else {}
    return {"rank": group.ranks[run]} | chance


def flat_row(group: Group, run: Run) -> Document:
    """For results.csv and for DataFrames."""
    known = run_alone(run) | _standing(group, run)
    leading = "rank", "distribution", "optimizer", "metric", "seed", "status", "reason", "objective"
    trailing = (
        "n_parameters",
        "chance_first",
        "optimality_gap",
        "evaluations",
        "seconds",
        "degenerate",
    )
    row = {key: known[key] for key in leading} | dict(run.scores) | figures(run)
    row |= {key: known[key] for key in trailing if key in known}
    for name, (low, high) in run.intervals.items():
        label = f"param_{name}" if name in run.params else name
        row |= {f"{label}_low": low, f"{label}_high": high}
    return row | {f"param_{name}": value for name, value in run.params.items()}


def recommendation(group: Group) -> Document | None:
    advice, lead = group.recommendation, group.headline
    if advice is None or lead is None:
        return None
    return {
        "distribution": advice.run.distribution,
        "best": group.ranked[0].distribution,
        "score": SCORE,
        "method": f"2 {advice.likelihood} / {advice.divisor:.1f}, plus the price of the parameters",
        "confidence": group.task.options.confidence,
        "reason": lead.reason,
        "models": [asdict(rival) for rival in advice.models],
    }


def _headline(group: Group) -> Document | None:
    if group.headline is None:
        return None
    run = group.headline.run
    maxima = run.task.site.maxima
    return _picked(run, "distribution", "optimizer", "params", "intervals") | {
        "iec_class": maxima and maxima.iec_class(run.resource.speed_50_year),
        "resource": figures(run),
        "rank": group.ranks[run],
        "reason": group.headline.reason,
    }


def _verdict(verdict: Verdict) -> Document:
    def pooled(spread: Spread) -> Document:
        raw_gaps = "median_gap", "gap_q25", "gap_q75"
        return {key: value for key, value in asdict(spread).items() if key not in raw_gaps}

    return {
        "problems": [
            {"group": group, "problem": problem, "contender": contender, **asdict(spread)}
            for (group, problem, contender), spread in verdict.problems.items()
        ],
        "effects": [
            {"optimizer": optimizer, "setting": setting, "value": value, **pooled(spread)}
            for optimizer, setting, value, spread in verdict.effects
        ],
        "mean_ranks": [
            _picked(row, "contender", "mean_rank") | pooled(row.spread)
            for row in verdict.mean_ranks
        ],
        "friedman": verdict.friedman and verdict.friedman._asdict(),
        "pairs": [asdict(pair) for pair in verdict.pairs],
        **_picked(verdict, "conclusion", "shared_budget"),
    }


def _tuning(tuning: Tuning) -> Document:
    def trial(own: Trial) -> Document:
        return _picked(own, "settings", "score", "median_gap", "evaluations")

    check = tuning.check
    return {
        "best": tuning.best and tuning.best.settings,
        **_picked(tuning, "overrides", "conclusion"),
        "check": check
        and {"tuned": trial(check.tuned), "default": trial(check.default)}
        | _picked(check, "p", "real_gain"),
        "default": trial(tuning.default),
        "trials": [trial(own) for own in tuning.trials],
    }


def results(found: Results, mlflow_ids: Mapping[str, str]) -> Document:
    """`runs` comes last, and is made one run at a time."""

    def settings(run: Run) -> Document:
        return {key: v for key, v in run.task.config["optimizer"].items() if key != "name"}

    sites = [resource(group.resource) for group in found.groups]
    runs = (
        run_alone(run)
        | _standing(group, run)
        | {"site": {key: sites[index][key] for key in _SITE_OF_A_RUN}, "group": index}
        | {"optimizer_options": settings(run), "varied": run.task.varied}
        | {"mlflow_run_id": mlflow_ids.get(run.task.key)}
        for index, group in enumerate(found.groups)
        for run in group.ranks
    )
    return {
        "format_version": FORMAT_VERSION,
        "headline": _headline(found.groups[0]) if len(found.groups) == 1 else None,
        **_picked(found, "command", "versions", "notes"),
        "missing_runs": found.missing,
        "sites": [resource(whole) for whole in found.resources],
        "groups": [
            _picked(group, "label", "rank_by")
            | {"headline": _headline(group), "recommendation": recommendation(group), "site": s}
            for group, s in zip(found.groups, sites, strict=True)
        ],
        "verdict": found.verdict and _verdict(found.verdict),
        "tuning": found.tuning and _tuning(found.tuning),
        "runs": runs,
    }
