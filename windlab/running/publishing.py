"""Prints a sweep's results, writes them into its output folder, and adds them to MLflow."""

from collections.abc import Mapping
from pathlib import Path

from windlab.comparing.results import Results
from windlab.config.saving import tuned_config
from windlab.reporting import files, terminal
from windlab.signals import uninterrupted
from windlab.tracking.tracker import Tracker


def publish(results: Results, folder: Path, tracker: Tracker, quickly: bool) -> None:
    """`quickly` is for a sweep that was stopped: its report has no figures, and MLflow waits."""
    # The numbers come first, so that nothing that goes wrong in a figure can lose them.
    logged = tracker.run_ids
    with uninterrupted():
        try:
            terminal.print_results(results)
        finally:
            numbers = _save_numbers(results, logged, folder)
    if not quickly:
        tracker.log_models(results)
    # Imported late, so that neither the answer nor a refusal waits for matplotlib.
    from windlab.reporting.report import build_report

    report = _save(folder, build_report(results, with_figures=not quickly))
    if not quickly:
        tracker.log_standings(results)
    tracker.wait(2 if quickly else None)
    if tracker.run_ids != logged:
        with uninterrupted():
            numbers = _save_numbers(results, tracker.run_ids, folder)
    if not quickly:
        tracker.log_summary(results, numbers | report)
        tracker.wait()
    terminal.print_places(results, folder, tracker.how_to_open())


def _save_numbers(results: Results, run_ids: Mapping[str, str], folder: Path) -> dict[str, Path]:
    contents = {
        "results.json": files.results_json(results, run_ids),
        "results.csv": files.results_csv(results, run_ids),
    }
    if results.tuning and results.tuning.best:
        contents["tuned.yaml"] = files.encoded(tuned_config(results.tuning))
    return _save(folder, contents)


def _save(folder: Path, contents: dict[str, bytes]) -> dict[str, Path]:
    for name, content in contents.items():
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        draft = path.with_name(f".{path.name}.part")
        draft.write_bytes(content)
        draft.replace(path)
    return {name: (folder / name).absolute() for name in contents}
