"""results.json, results.csv and the exports for other programs."""

import io
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain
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
    runs, out = head.pop("runs"), io.BytesIO()
    out.write(b"{\n")
    out.writelines(f" {_json(key)}: {_json(value)},\n".encode() for key, value in head.items())
    out.write(b' "runs": [')
    out.writelines(f"{',' * (n > 0)}\n  {_json(run)}".encode() for n, run in enumerate(runs))
    out.write(b"\n ]\n}\n")
    return out.getvalue()


def results_csv(results: Results, mlflow_ids: Mapping[str, str]) -> bytes:
    def rows() -> Iterator[dict[str, Any]]:
        """Made twice, since thousands of them would take much memory."""
        for index, group in enumerate(results.groups):
            site = group.task.site
            place = {"site": site.name, "height": site.height, "part": site.part, "group": index}
            for run in group.ranks:
                yield {
                    **place,
                    **documents.flat_row(group, run),
                    **run.task.varied,
                    "warnings": " ".join(run.warnings),
                    "mlflow_run_id": mlflow_ids.get(run.task.key),
                }

    columns = list(dict.fromkeys(key for row in rows() for key in row))
    return encoded(csv_text(chain([columns], ([*map(row.get, columns)] for row in rows()))))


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
