"""Links that open MLflow's UI on one sweep's fits: flat, best first, with the scores as columns."""

import json
from urllib.parse import quote, urlencode

from windlab.tracking.run_data import Swept

# In pixels. At 1600, with MLflow's side panels open, the table has about 930.
_NAME, _CREATED = "attributes.`Run Name`", "runDateAndNestInfo"
_WIDTHS = {_CREATED: 40, "metrics.`seconds`": 80}
_METRIC_WIDTH, _PARAMETER_WIDTH = 95, 70
_CURVE = "convergence"


def view_tag(key: str) -> str:
    """The experiment tag in which the UI looks for a shared view."""
    return f"mlflow.sharedViewState.{key}"


def curves_key(sweep_id: str) -> str:
    return f"{sweep_id}curves"


def table_view(sweep_id: str, swept: Swept) -> str:
    """The scores come first, as a run's name already holds every swept value."""
    metrics = [f"metrics.`{name}`" for name in (swept.rank_by, "objective", "gap", "seconds")]
    parameters = [f"params.`{name}`" for name in swept.columns]
    widths = dict.fromkeys(metrics, _METRIC_WIDTH) | dict.fromkeys(parameters, _PARAMETER_WIDTH)
    state = {
        "searchFilter": f"tags.`windlab.sweep` = '{sweep_id}' and tags.`windlab.kind` = 'fit'",
        "orderByKey": metrics[0],
        "orderByAsc": swept.ascending,
        "selectedColumns": [*metrics, *parameters],
        "columnOrder": [_NAME, *metrics, *parameters, _CREATED],
        "columnWidths": widths | _WIDTHS,
    }
    return json.dumps(state)


def curves_view(run_ids: list[str]) -> str:
    chart = {
        "uuid": "curves", "type": "LINE", "metricKey": _CURVE, "metricSectionId": _CURVE,
        "xAxisKey": "step", "xAxisScaleType": "log", "scaleType": "linear", "lineSmoothness": 0,
        "runsCountToCompare": len(run_ids), "deleted": False, "isGenerated": False,
    }  # fmt: skip
    section = {"uuid": _CURVE, "name": "Best score by evaluations", "display": True}
    state = {
        "searchFilter": f"attributes.run_id IN ({', '.join(map(repr, run_ids))})",
        # In the default order, the runs would be folded away under their parent.
        "orderByKey": "metrics.`gap`",
        "orderByAsc": True,
        "compareRunCharts": [chart],
        "compareRunSections": [section | {"columns": 1, "cardHeight": 500, "isReordered": True}],
        "isAccordionReordered": True,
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


def curves_link(base: str, experiment_id: str, sweep_id: str) -> str:
    query = {"viewStateShareKey": curves_key(sweep_id), "compareRunsMode": "CHART"}
    return _runs_page(base, experiment_id, query)
