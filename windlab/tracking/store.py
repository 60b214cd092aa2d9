"""Opening an MLflow store: the embedded SQLite one, or any other by its URI."""

import logging
import os
import socket
import sqlite3
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit
from urllib.request import getproxies

import psutil
from filelock import FileLock

from windlab.errors import WindlabError, without_password

_SQLITE = "sqlite:///"
_ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_LOGGING_LEVEL": "ERROR",
}
# By default MLflow retries a dead server for minutes. Its variables, where set, win over these.
_TIMEOUT, _RETRIES, _BACKOFF = (
    f"MLFLOW_HTTP_REQUEST_{name}" for name in ("TIMEOUT", "MAX_RETRIES", "BACKOFF_FACTOR")
)
_AT_FIRST = {_TIMEOUT: "10", _RETRIES: "0"}
_ONCE_IT_HAS_ANSWERED = {_TIMEOUT: "30", _RETRIES: "2", _BACKOFF: "1"}
_LOCAL_DISKS = {
    "ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "tmpfs", "overlay", "apfs", "hfs",
    "ntfs",
}  # fmt: skip


@dataclass(frozen=True)
class Store:
    uri: str
    #: The database file, if the store is an SQLite one.
    database: Path | None

    @classmethod
    def at(cls, given: str | None) -> "Store":
        """`tracking.uri`, else MLFLOW_TRACKING_URI, else ./mlruns. A folder means SQLite in it."""
        uri = given or os.environ.get("MLFLOW_TRACKING_URI") or "mlruns"
        if uri.startswith(_SQLITE):
            database = Path(unquote(uri.removeprefix(_SQLITE).partition("?")[0]))
        elif uri.startswith("file:"):
            database = Path(unquote(urlsplit(uri).path), "mlflow.db")
        elif "://" in uri or uri == "databricks":
            return cls(uri, None)
        else:
            database = Path(uri) if uri.endswith(".db") else Path(uri, "mlflow.db")
        database = database.expanduser().absolute()
        return cls(_sqlite_uri(database), database)

    @property
    def is_server(self) -> bool:
        return self.uri.startswith(("http://", "https://"))

    @property
    def shown(self) -> str:
        """The store's place, without any password."""
        return str(self.database) if self.database else without_password(self.uri)

    @property
    def artifacts(self) -> Path | None:
        return self.database.parent / "artifacts" if self.database else None

    @property
    def artifacts_uri(self) -> str | None:
        return self.artifacts.as_uri() if self.artifacts else None

    def probe(self) -> None:
        """Raises at once for a server that is down or a folder that cannot be written."""
        if self.is_server and not getproxies() and _RETRIES not in os.environ:
            parts = urlsplit(self.uri)
            port = parts.port or (443 if parts.scheme == "https" else 80)
            socket.create_connection((parts.hostname, port), timeout=3).close()
        if self.database:
            self.database.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.database.parent).close()

    def client(self) -> Any:
        """An MlflowClient. An embedded store is first created, or mended after a move."""
        for name, value in _ENVIRONMENT.items():
            os.environ.setdefault(name, value)
        from mlflow import MlflowClient

        logging.getLogger("alembic").setLevel(logging.ERROR)
        if self.database:
            _tune_sqlite_connections()
            with FileLock(f"{self.database}.lock", timeout=120):
                if not self.database.exists():
                    _create(self.database)
                self._prepare(self.database)
        return MlflowClient(self.uri)

    def _prepare(self, database: Path) -> None:
        here = (database.parent / "artifacts").as_uri()
        with closing(sqlite3.connect(database, timeout=30)) as connection:
            # A write-ahead log halves the cost of a run, but is not safe on a network disk.
            if _is_on_local_disk(database):
                connection.execute("PRAGMA journal_mode=WAL")
            # MLflow stores absolute paths, which a moved or copied folder has to be relieved of.
            moved = connection.execute(
                "SELECT experiment_id, artifact_location FROM experiments JOIN experiment_tags "
                "USING (experiment_id) WHERE key = 'windlab.embedded' AND artifact_location != ?",
                [here],
            ).fetchall()
            with connection:
                for experiment, old in moved:
                    connection.execute(
                        "UPDATE runs SET artifact_uri = ? || '/' || run_uuid || '/artifacts' "
                        "WHERE substr(artifact_uri, 1, ?) = ?",
                        [here, len(old), old],
                    )
                    with suppress(sqlite3.OperationalError):  # a store from before MLflow 3
                        connection.execute(
                            "UPDATE logged_models SET artifact_location = ? || "
                            "substr(artifact_location, ? + 1) WHERE experiment_id = ?",
                            [here, len(old), experiment],
                        )
                    connection.execute(
                        "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
                        [here, experiment],
                    )

    def consolidate(self) -> None:
        """Empties the write-ahead log, so that the database file is whole by itself."""
        if self.database:
            with closing(sqlite3.connect(self.database, timeout=1)) as connection:
                connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def experiment_id(self, client: Any, name: str) -> str:
        from mlflow.exceptions import MlflowException

        if client.get_experiment_by_name(name) is None:
            tags = {"mlflow.experimentKind": "custom_model_development"}
            tags |= {"windlab.embedded": "true"} if self.artifacts else {}
            try:
                client.create_experiment(name, self.artifacts_uri, tags)
            except MlflowException:
                # Another sweep may have created it at the same moment.
                if client.get_experiment_by_name(name) is None:
                    raise
        experiment = client.get_experiment_by_name(name)
        if experiment.lifecycle_stage == "deleted":
            raise WindlabError(
                f"its experiment {name!r} was deleted, and MLflow does not let the name be reused; "
                "restore it, or set tracking.experiment"
            )
        return str(experiment.experiment_id)


@contextmanager
def first_contact() -> Iterator[None]:
    """A server that has never answered gets less patience than one that has become slow."""
    unset = _ONCE_IT_HAS_ANSWERED.keys() - os.environ.keys()
    os.environ.update({name: value for name, value in _AT_FIRST.items() if name in unset})
    try:
        yield
    finally:
        os.environ.update({name: _ONCE_IT_HAS_ANSWERED[name] for name in unset})


def _sqlite_uri(database: Path) -> str:
    return _SQLITE + quote(database.as_posix(), safe="/:")


def _create(database: Path) -> None:
    """Built under another name, so that an interruption never leaves half a database in place."""
    from mlflow import MlflowClient

    for leftover in database.parent.glob("*.unfinished*"):
        leftover.unlink()
    draft = database.with_name(f"{uuid.uuid4().hex}.unfinished")
    MlflowClient(_sqlite_uri(draft)).search_experiments(max_results=1)
    # MLflow keeps the draft open, which on Windows would stop it from being renamed.
    finished = draft.with_suffix(".unfinished-copy")
    finished.write_bytes(draft.read_bytes())
    finished.replace(database)
    with suppress(OSError):
        draft.unlink()


def _tune_sqlite_connections() -> None:
    from sqlalchemy import Engine, event

    if not event.contains(Engine, "connect", _on_connect):
        event.listen(Engine, "connect", _on_connect)


def _on_connect(connection: Any, record: Any) -> None:
    """Spares a wait for the disk at each commit, where the database cannot be harmed by that."""
    if isinstance(connection, sqlite3.Connection):
        if connection.execute("PRAGMA database_list").fetchone()[2].endswith(".unfinished"):
            connection.execute("PRAGMA synchronous=OFF")
        elif connection.execute("PRAGMA journal_mode").fetchone()[0] == "wal":
            connection.execute("PRAGMA synchronous=NORMAL")
            connection.execute("PRAGMA wal_autocheckpoint=10000")


def _is_on_local_disk(path: Path) -> bool:
    real = path.resolve()
    mounts = [m for m in psutil.disk_partitions(all=True) if real.is_relative_to(m.mountpoint)]
    mount = max(mounts, key=lambda m: len(m.mountpoint), default=None)
    return mount is not None and mount.fstype.lower() in _LOCAL_DISKS and "remote" not in mount.opts
