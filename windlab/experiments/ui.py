"""`windlab ui`: MLflow's own UI on this machine, with a link to the latest sweep."""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from http.client import HTTPConnection
from typing import TYPE_CHECKING, Any
from urllib.parse import quote, urlencode

import psutil

from windlab.errors import WindlabError, describe
from windlab.experiments.store import Store

if TYPE_CHECKING:
    from windlab.experiments.schema import TrackingOptions
    from windlab.experiments.tracker import Tracker

HOST = "127.0.0.1"
_PORTS = range(5000, 5050)
_SHOWN_METRICS = ("aic", "ks", "power_density_error", "optimality_gap", "seconds")
_SHOWN_PARAMS = ("distribution", "optimizer")


def how_to_open(tracker: "Tracker", options: "TrackingOptions") -> str | None:
    if not tracker.active:
        return None
    if tracker.store.is_server:
        return sweep_link(tracker.store.shown, tracker.experiment_id, tracker.tags)
    return shlex.join(
        ["windlab", "ui", *([f"tracking.uri={tracker.store.shown}"] if options.uri else [])]
    )


def sweep_link(base: str, experiment_id: str, tags: dict[str, str]) -> str:
    """Opens on a flat table of the sweep's fits, best first, with the scores as columns."""
    metric, order = tags["windlab.order"].split()
    columns = [f"metrics.`{name}`" for name in dict.fromkeys((metric, *_SHOWN_METRICS))]
    columns += [f"params.`{name}`" for name in _SHOWN_PARAMS]
    query = {
        "workflowType": "machine_learning",
        "searchFilter": f"tags.`windlab.sweep` = '{tags['windlab.sweep']}' and tags.`windlab.kind` = 'fit'",
        "orderByKey": f"metrics.`{metric}`",
        "orderByAsc": str(order == "asc").lower(),
        "selectedColumns": ",".join(columns),
    }
    return (
        f"{base.rstrip('/')}/#/experiments/{experiment_id}/runs?{urlencode(query, quote_via=quote)}"
    )


def _latest_sweep(store: Store, experiment: str | None) -> Any:
    if store.database and not store.database.exists():
        raise WindlabError(
            f"There is no MLflow store at {store.shown}. Run a fit in this folder first, such as "
            "`windlab site=demo_mast`, or give tracking.uri."
        )
    try:
        store.probe()
        client = store.client()
        ids = [e.experiment_id for e in client.search_experiments() if experiment in (None, e.name)]
        newest = ["attributes.start_time DESC"]
        runs = client.search_runs(
            ids, "tags.`windlab.order` LIKE '%'", max_results=1, order_by=newest
        )
    except Exception as error:
        raise WindlabError(
            f"Cannot open MLflow at {store.shown}: {describe(error)[:300]}. Check tracking.uri."
        ) from error
    return runs[0] if runs else None


def serve(uri: str | None, experiment: str | None, port: int | None) -> int:
    store = Store.at(uri)
    latest = _latest_sweep(store, experiment)

    def announce(base: str) -> None:
        if latest is None:
            print(f"The store holds no sweep yet: {base}", flush=True)
            return
        print(f"Latest: {latest.info.run_name}")
        print(sweep_link(base, latest.info.experiment_id, latest.data.tags))
        page = f"experiments/{latest.info.experiment_id}/runs/{latest.info.run_id}/artifacts"
        print(
            f"\nIts report: {base}/#/{page}/report.html?workflowType=machine_learning", flush=True
        )

    if store.is_server:
        announce(store.shown.rstrip("/"))
        return 0
    port = _free_port(port)
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--host", HOST, "--port", str(port), "--workers", "1"]
    if store.artifacts:
        command += ["--no-serve-artifacts", "--default-artifact-root", store.artifacts.as_uri()]
    environment = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"} | os.environ
    print("Starting MLflow; this takes some seconds ...", flush=True)
    with tempfile.TemporaryFile() as log:
        server = psutil.Popen(command, env=environment, stdout=log, stderr=subprocess.STDOUT)
        try:
            while server.poll() is None and not _answers(port):
                time.sleep(0.2)
            if server.poll() is None:
                announce(f"http://{HOST}:{port}")
                print("\nPress Ctrl-C to stop.", flush=True)
                server.wait()
            log.seek(0)
            last_words = log.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise WindlabError(f"The MLflow server stopped: {last_words}")
        except KeyboardInterrupt:
            return 0
        finally:
            _end(server)


def _free_port(wanted: int | None) -> int:
    for port in _PORTS if wanted is None else [wanted]:
        with suppress(OSError, OverflowError), socket.create_server((HOST, port)) as probe:
            return int(probe.getsockname()[1])
    raise WindlabError(f"Port {wanted or _PORTS[0]} is not free. Choose another with --port.")


def _answers(port: int) -> bool:
    connection = HTTPConnection(HOST, port, timeout=2)
    try:
        connection.request("GET", "/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


def _end(server: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess):
        family = [*server.children(recursive=True), server]
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
        for process in psutil.wait_procs(family, timeout=5)[1]:
            process.kill()
