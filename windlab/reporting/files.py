"""results.json, results.csv and the exports for other programs."""

import json
import re
from contextlib import suppress
from typing import Any

from windlab.errors import WindlabError
from windlab.fitting.table import flat_row
from windlab.records.figures import climate
from windlab.reporting.results import Results
from windlab.reporting.tables.table import csv_text

FORMAT_VERSION = 1


def _json(value: Any) -> str:
    return json.dumps(value, allow_nan=False)


def results_json(results: Results) -> bytes:
    """Strict JSON, with one run on each line."""
    head = {
        "format_version": FORMAT_VERSION,
        "command": results.command,
        "versions": results.versions,
        "missing_runs": results.missing,
        "notes": results.notes,
        "sites": [site.figures for site in results.sites],
        "groups": [
            {
                "label": g.label,
                "rank_by": g.options.rank_by,
                "recommendation": g.recommendation,
                "site": g.figures,
            }
            for g in results.groups
        ],
        "verdict": results.verdict,
    }
    lines = [f" {_json(key)}: {_json(value)}," for key, value in head.items()]
    runs = (_json({k: v for k, v in run.items() if not k.startswith("_")}) for run in results.runs)
    return "\n".join(
        ["{", *lines, ' "runs": [', ",\n".join(f"  {run}" for run in runs), " ]", "}\n"]
    ).encode()


def results_csv(results: Results) -> bytes:
    rows = [
        {"site": run["site"]["name"], "height": run["site"]["height"], "part": run["site"]["part"]}
        | {"group": run["group"]}
        | flat_row(run)
        | run["varied"]
        | {"warnings": " ".join(run["warnings"]), "mlflow_run_id": run["mlflow_run_id"]}
        for run in results.runs
    ]
    columns = list(dict.fromkeys(key for row in rows for key in row))
    return encoded(csv_text([columns, *([row.get(key) for key in columns] for row in rows)]))


def encoded(text: str) -> bytes:
    """UTF-8, also for a file name that the system could not decode."""
    return text.encode(errors="replace")


def exports(results: Results) -> dict[str, bytes]:
    """A WAsP and a windIO file for each site that has directions."""
    written: dict[str, bytes] = {}
    for group in results.sites:
        stem = re.sub(r"[^\w.-]+", "_", group.label).strip("._")[:80] or "site"
        stem += f"_{len(written)}" if f"exports/{stem}.tab" in written else ""
        with suppress(WindlabError):
            sectors = climate(group.site, group.sectors)
            written[f"exports/{stem}.tab"] = encoded(sectors.tab(group.options.bin_width))
            written[f"exports/{stem}.windio.yaml"] = encoded(sectors.windio())
    return written
