"""`windlab ui`: MLflow's own UI on this machine, with a link to the latest sweep."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from http.client import HTTPConnection
from typing import Any

import psutil

from windlab.config.schema import EXPERIMENT_VARIABLE
from windlab.errors import WindlabError, describe
from windlab.tracking import views
from windlab.tracking.store import Store, first_contact

HOST = "127.0.0.1"
_LEAN_SERVER = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", "MLFLOW_ENABLE_AI_GATEWAY": "false"}
_PORTS = range(5000, 5050)


def _latest_sweep(store: Store, experiment: str | None) -> tuple[Any, dict[str, str]] | None:
    """The run that stands for the latest sweep, and the saved views of its experiment."""
    if store.database and not store.database.exists():
        raise WindlabError(
            f"There is no MLflow store at {store.shown}. Run a fit in this folder first, such as "
            "`windlab site=demo_mast`, or give tracking.uri."
        )
    try:
        store.probe()
        client = store.client()
        with first_contact():
            found = client.search_experiments()
        ids = [own.experiment_id for own in found if experiment in (None, own.name)]
        newest = ["attributes.start_time DESC"]
        runs = client.search_runs(
            ids, "tags.`windlab.lead` = 'true'", max_results=1, order_by=newest
        )
    except Exception as error:
        raise WindlabError(
            f"Cannot open MLflow at {store.shown}: {describe(error)[:300]}. Check tracking.uri."
        ) from error
    if not runs:
        return None
    return runs[0], client.get_experiment(runs[0].info.experiment_id).tags


def serve(uri: str | None, experiment: str | None, port: int | None) -> int:
    store = Store.at(uri)
    latest = _latest_sweep(store, experiment or os.getenv(EXPERIMENT_VARIABLE) or None)

    def announce(base: str) -> None:
        if latest is None:
            print(f"The store holds no sweep yet: {base}", flush=True)
            return
        run, saved = latest
        place, sweep_id = (base, run.info.experiment_id), run.data.tags["windlab.sweep"]
        print(f"Latest: {run.info.run_name}")
        print(f"Its runs, best first: {views.sweep_link(*place, sweep_id)}")
        if views.view_tag(views.curves_key(sweep_id)) in saved:
            print(f"Their convergence: {views.curves_link(*place, sweep_id)}")
        print(f"Its report: {views.report_link(*place, run.info.run_id)}")
        if view := saved.get(views.view_tag(sweep_id)):
            print(f"Its runs, in your own columns: {views.sorted_link(*place, view)}")
        sys.stdout.flush()

    if store.is_server:
        announce(store.shown.rstrip("/"))
        return 0
    port = _free_port(port)
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", store.uri]
    command += ["--host", HOST, "--port", str(port), "--workers", "1"]
    if store.artifacts:
        command += ["--no-serve-artifacts", "--default-artifact-root", store.artifacts.as_uri()]
    environment = _LEAN_SERVER | os.environ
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
