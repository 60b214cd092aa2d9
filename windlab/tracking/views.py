"""Links that open MLflow's UI on one sweep's fits: flat, best first, with the scores as columns."""

import json
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, urlencode

_METRICS = ("aic", "ks", "power_density_error", "optimality_gap", "seconds")


def view_tag(sweep_id: str) -> str:
    """The experiment tag in which the UI looks for a shared view."""
    return f"mlflow.sharedViewState.{sweep_id}"


def view_state(sweep_id: str, rank_by: str, ascending: bool, varied: Iterable[str]) -> str:
    metrics = (f"metrics.`{name}`" for name in dict.fromkeys((rank_by, *_METRICS)))
    state: dict[str, Any] = {
        "searchFilter": f"tags.`windlab.sweep` = '{sweep_id}' and tags.`windlab.kind` = 'fit'",
        "orderByKey": f"metrics.`{rank_by}`",
        "orderByAsc": ascending,
        "selectedColumns": [*metrics, *(f"params.`{name}`" for name in varied)],
    }
    return json.dumps(state)


def _runs_page(base: str, experiment_id: str, query: dict[str, str]) -> str:
    text = urlencode({"workflowType": "machine_learning"} | query, quote_via=quote)
    return f"{base.rstrip('/')}/#/experiments/{experiment_id}/runs?{text}"


def sweep_link(base: str, experiment_id: str, sweep_id: str) -> str:
    return _runs_page(base, experiment_id, {"viewStateShareKey": sweep_id})


def sorted_link(base: str, experiment_id: str, state: str) -> str:
    """Sorted and filtered alike, but leaving the user's own choice of columns alone."""
    view = json.loads(state)
    query = {key: view[key] for key in ("searchFilter", "orderByKey")}
    return _runs_page(base, experiment_id, query | {"orderByAsc": json.dumps(view["orderByAsc"])})


def report_link(base: str, experiment_id: str, run_id: str) -> str:
    page = f"experiments/{experiment_id}/runs/{run_id}/artifacts/report.html"
    return f"{base.rstrip('/')}/#/{page}?workflowType=machine_learning"
