"""results.json, results.csv and the exports for other programs."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from windlab import documents
from windlab.comparing.results import Results
from windlab.errors import WindlabError
from windlab.reporting.tables.table import csv_text


def _json(value: Any) -> str:
    return json.dumps(value, allow_nan=False)


def results_json(results: Results, mlflow_ids: Mapping[str, str]) -> bytes:
    """Strict JSON, with one run on each line."""
    head = documents.results(results, mlflow_ids)
    runs = ",\n".join(f"  {_json(run)}" for run in head.pop("runs"))
    lines = [f" {_json(key)}: {_json(value)}," for key, value in head.items()]
    return "\n".join(["{", *lines, ' "runs": [', runs, " ]", "}\n"]).encode()


def results_csv(results: Results, mlflow_ids: Mapping[str, str]) -> bytes:
    rows = [
        {"site": run.task.site.name, "height": run.task.site.height, "part": run.task.site.part}
        | {"group": index, **documents.flat_row(group, run), **run.task.varied}
        | {
            "warnings": " ".join(run.warnings),
            "mlflow_run_id": mlflow_ids.get(run.task.key),
        }
        for index, group in enumerate(results.groups)
        for run in group.ranks
    ]
    columns = list(dict.fromkeys(key for row in rows for key in row))
    return encoded(csv_text([columns, *([row.get(key) for key in columns] for row in rows)]))


def encoded(text: str) -> bytes:
    """UTF-8, also for a file name that the system could not decode."""
    return text.encode(errors="replace")


def exports(results: Results) -> dict[str, bytes]:
    """A WAsP and a windIO file for each site that has directions."""
    written: dict[str, bytes] = {}
    for resource in results.resources:
        stem = re.sub(r"[^\w.-]+", "_", resource.label).strip("._")[:80] or "site"
        stem += f"_{len(written)}" if f"exports/{stem}.tab" in written else ""
        with suppress(WindlabError):
            sectors = resource.climate
            written[f"exports/{stem}.tab"] = encoded(sectors.tab())
            written[f"exports/{stem}.windio.yaml"] = encoded(sectors.windio())
    return written
