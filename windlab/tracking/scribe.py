"""All calls to MLflow for one sweep. They are made in a process of their own, beside the fits.

It imports nothing of windlab's numerics, and is sent plain values only.
"""

import os
import pickle
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from windlab.errors import describe
from windlab.memory import collect_rarely
from windlab.tracking.store import Store, first_contact

#: By name: the content, or a file that holds it.
Files = Mapping[str, bytes | Path]


@dataclass(frozen=True)
class Dataset:
    name: str
    digest: str
    source_type: str
    #: Both as JSON.
    source: str
    profile: str


@dataclass(frozen=True)
class LoggedFit:
    key: str
    name: str
    status: str
    #: In milliseconds.
    started: int
    ended: int
    params: Mapping[str, str]
    metrics: Mapping[str, float]
    convergence: Sequence[tuple[int, float]]
    tags: Mapping[str, str]
    dataset: Dataset
    files: Files


class Scribe:
    """Runs go by their key. That of the lead run, which holds the report, is ""."""

    def open(self, store: Store, experiment: str) -> str:
        """Returns the experiment's id."""
        self._store, self._client = store, store.client()
        with first_contact():
            self._experiment = store.experiment_id(self._client, experiment)
        location = self._client.get_experiment(self._experiment).artifact_location
        # The embedded store's folder is far quicker to write to directly.
        self._root = store.artifacts if store.artifacts_uri == location else None
        self._ids: dict[str, str] = {}
        self._parent: dict[str, str] = {}
        return self._experiment

    def begin(self, sweep_id: str, title: str | None, tags: dict[str, str]) -> dict[str, str]:
        """A `title` asks for a parent run. Returns the ids of the fits that are already whole."""
        whole = {}
        for run in self._earlier_runs(sweep_id):
            key = run.data.tags.get("windlab.key", "")
            self._ids[key] = run.info.run_id
            if key and run.info.status in ("FINISHED", "FAILED"):
                whole[key] = run.info.run_id
        self._tags = tags | {"windlab.sweep": sweep_id}
        lead = {"windlab.lead": "true"}
        if title and "" not in self._ids:
            tags = self._tags | lead | {"windlab.kind": "sweep"}
            self._ids[""] = self._client.create_run(self._experiment, None, tags, title).info.run_id
        self._parent = {"mlflow.parentRunId": self._ids[""]} if title else lead
        return whole

    def _earlier_runs(self, sweep_id: str) -> Iterator[Any]:
        query, token = f"tags.`windlab.sweep` = '{sweep_id}'", None
        while True:
            page = self._client.search_runs(
                [self._experiment], query, max_results=500, page_token=token
            )
            yield from page
            if not (token := page.token):
                return

    def log_fit(self, fit: LoggedFit) -> str:
        """One that a kill left half logged is completed in place. Returns its id."""
        from mlflow import entities
        from mlflow.entities import DatasetInput, InputTag, Metric, Param

        if fit.key not in self._ids:
            tags = {**self._tags, **self._parent, **fit.tags}
            created = self._client.create_run(self._experiment, fit.started, tags, fit.name)
            self._ids[fit.key] = created.info.run_id
        run_id = self._ids[fit.key]
        metrics = [Metric(key, value, fit.ended, 0) for key, value in fit.metrics.items()]
        metrics += [Metric("convergence", v, fit.ended, count) for count, v in fit.convergence]
        self._client.log_batch(run_id, metrics, [Param(*pair) for pair in fit.params.items()])
        context = [InputTag("mlflow.data.context", "training")]
        dataset = DatasetInput(entities.Dataset(**vars(fit.dataset)), context)
        self._client.log_inputs(run_id, [dataset])
        self._log_files(run_id, fit.files)
        self._client.set_terminated(run_id, fit.status, fit.ended)
        return run_id

    def add(
        self, key: str, metrics: Mapping[str, float], files: Files, tags: Mapping[str, str]
    ) -> None:
        from mlflow.entities import Metric, RunTag

        run_id, stamp = self._id(key), int(1000 * time.time())
        values = [Metric(name, value, stamp, 0) for name, value in metrics.items()]
        self._client.log_batch(run_id, values, tags=[RunTag(*pair) for pair in tags.items()])
        self._log_files(run_id, files)

    def save_view(self, tag: str, state: str) -> None:
        self._client.set_experiment_tag(self._experiment, tag, state)

    def log_model(self, key: str, params: dict[str, str], files: Files) -> None:
        from mlflow.entities import LoggedModelOutput

        run_id = self._id(key)
        if self._client.get_run(run_id).outputs.model_outputs:  # as after a resume
            return
        model = self._client.create_logged_model(self._experiment, "model", run_id, params=params)
        with _as_folder(files) as folder:
            self._client.log_model_artifacts(model.model_id, folder)
        self._client.finalize_logged_model(model.model_id, "READY")
        self._client.log_outputs(run_id, [LoggedModelOutput(model.model_id, 0)])

    def end(self, status: str, command: str) -> None:
        if "" in self._ids:
            self._client.set_tag(self._ids[""], "command", command)
            self._client.set_terminated(self._ids[""], status)
        self._store.consolidate()

    def _id(self, key: str) -> str:
        """A single fit is its own lead run."""
        return self._ids.get(key) or next(iter(self._ids.values()))

    def _log_files(self, run_id: str, files: Files) -> None:
        if self._root is not None:
            _write(self._root / run_id / "artifacts", files)
        elif files:
            with _as_folder(files) as folder:
                self._client.log_artifacts(run_id, folder)


@contextmanager
def _as_folder(files: Files) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        _write(Path(folder), files)
        yield folder


def _write(folder: Path, files: Files) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            shutil.copyfile(content, folder / name)
        else:
            (folder / name).write_bytes(content)


def serve() -> None:
    """Answers each call on standard input with its result and its fault, until that closes."""
    # A stop is the command's to handle. It then closes the pipe, as its death would.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    replies, scribe = os.fdopen(os.dup(1), "wb"), Scribe()
    os.dup2(2, 1)
    collect_rarely()
    with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError):
        while True:
            method, arguments = pickle.load(sys.stdin.buffer)
            reply: tuple[Any, str | None]
            try:
                reply = method(scribe, *arguments), None
            except Exception as error:
                reply = None, describe(error)
            pickle.dump(reply, replies)
            replies.flush()
    os._exit(0)  # everything is committed, and MLflow takes a second to unload
