"""The one model that the terminal, the report and results.json lead with, and why."""

from dataclasses import dataclass

from windlab.comparing.recommendation import Recommendation
from windlab.fitting.run import Run


@dataclass(frozen=True)
class Headline:
    run: Run
    #: One sentence. Where the run is not the top of the ranking, it says why.
    reason: str


def headline(ranked: list[Run], advice: Recommendation | None) -> Headline | None:
    """The recommended fit, or else the best that is sound. None if every fit is degenerate."""
    run = advice.run if advice else next((run for run in ranked if not run.degenerate), None)
    if run is None:
        return None
    top, rank_by = ranked[0], run.task.options.rank_by
    if run is top:
        verdict = ", and remains best when every parameter must earn its place" if advice else ""
        return Headline(run, f"{run.distribution} ranks first by {rank_by}{verdict}.")
    name = top.distribution + f" by {top.optimizer}" * (top.distribution == run.distribution)
    return Headline(run, f"{name} ranks first by {rank_by}, but {_objection(top, run, advice)}.")


def _objection(top: Run, run: Run, advice: Recommendation | None) -> str:
    if top.degenerate or advice is None:
        return f"is degenerate ({top.degenerate}), so {run.distribution} leads"
    if top.scores.get(advice.likelihood) is None:
        return f"rules out speeds that were measured, and {run.distribution} does not"
    extra = top.n_parameters - run.n_parameters
    worth = (
        f"this record, which is worth about {run.task.sample.n / advice.divisor:,.0f} independent "
        "readings"
    )
    if extra > 0:
        return (
            f"its gain over {run.distribution} is too small to justify {extra} more "
            f"parameter{'s' * (extra > 1)} on {worth}"
        )
    if top.n_parameters < 2:
        return f"it fixes the shape, which {run.distribution} takes from the readings"
    if any(rival.distribution == top.distribution and rival.behind < 0 for rival in advice.models):
        return f"its lead over {run.distribution}, the standard, is too small to show on {worth}"
    return f"{run.distribution} is the likelier, parameters counted, on {worth}"
