"""Writes a sweep's results into its output folder, and adds them to its MLflow runs."""

from pathlib import Path

from windlab.experiments import run_data
from windlab.experiments.signals import uninterrupted
from windlab.experiments.tracker import Tracker
from windlab.reporting import files
from windlab.reporting.results import Results

# Up to this many runs, `tracking.plots=auto` plots each; beyond, the best of each group.
_SMALL_SWEEP = 50


def publish(results: Results, folder: Path, tracker: Tracker, plots: str, quickly: bool) -> None:
    """`quickly` is for a sweep that was stopped: its report has no figures, and MLflow waits."""
    # The numbers come first, so that nothing that goes wrong in a figure can lose them.
    with uninterrupted():
        data = {
            "results.json": files.results_json(results),
            "results.csv": files.results_csv(results),
        }
        _save(folder, data)
    # Imported late, so that neither the first run nor a refusal waits for matplotlib.
    from windlab.reporting.plots.fits import RunPlot
    from windlab.reporting.report import build_report

    report = build_report(results, with_figures=not quickly)
    _save(folder, report)
    if quickly or not tracker.active:
        return
    tracker.add_to_run("", run_data.site_metrics(results.groups[0].figures), data | report)
    every = plots == "all" or (plots == "auto" and len(results.runs) <= _SMALL_SWEEP)
    for group in results.groups:
        plot = RunPlot(group) if group.ranked and plots != "none" else None
        for run in group.ranked if every else group.ranked[:1]:
            standing: dict[str, float] = {
                key: run[key] for key in ("rank", "chance_first") if key in run
            }
            if tracker.active:
                tracker.add_to_run(
                    run["_key"], standing, {"fit.png": plot.png(run)} if plot else {}
                )


def _save(folder: Path, contents: dict[str, bytes]) -> None:
    for name, content in contents.items():
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        draft = path.with_name(f".{path.name}.part")
        draft.write_bytes(content)
        draft.replace(path)
