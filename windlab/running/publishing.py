"""Writes a sweep's results into its output folder, and adds them to its MLflow runs."""

from pathlib import Path

from windlab.comparing.results import Results
from windlab.reporting import files
from windlab.signals import uninterrupted
from windlab.tracking.tracker import Tracker


def publish(results: Results, folder: Path, tracker: Tracker, quickly: bool) -> None:
    """`quickly` is for a sweep that was stopped: its report has no figures, and MLflow waits."""
    # The numbers come first, so that nothing that goes wrong in a figure can lose them.
    with uninterrupted():
        data = {
            "results.json": files.results_json(results),
            "results.csv": files.results_csv(results),
        }
        _save(folder, data)
    # Imported late, so that neither the first run nor a refusal waits for matplotlib.
    from windlab.reporting.report import build_report

    report = build_report(results, with_figures=not quickly)
    _save(folder, report)
    if not quickly:
        tracker.log_results(results, data | report)


def _save(folder: Path, contents: dict[str, bytes]) -> None:
    for name, content in contents.items():
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        draft = path.with_name(f".{path.name}.part")
        draft.write_bytes(content)
        draft.replace(path)
