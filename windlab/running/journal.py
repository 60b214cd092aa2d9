"""Finished runs on disk, one line each as they end, so that no fault can lose them."""

import json
import pickle
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock, Timeout

from windlab import documents
from windlab.errors import WindlabError
from windlab.fitting.run import Run
from windlab.running.plan import Launch, PlannedRun

_RESULT_FILES = ("results.json", "results.csv", "report.html")


class Entry(NamedTuple):
    key: str
    #: The fingerprint of the run's data.
    data: str
    started: float
    ended: float
    run: documents.Document


class Journal:
    """The `.journal` folder in an output folder. Each process appends to a file of its own."""

    def __init__(self, output_dir: Path) -> None:
        self.output_dir = output_dir
        self.folder = output_dir.absolute() / ".journal"
        self._offsets: dict[Path, int] = {}

    @property
    def sweep_id(self) -> str:
        return (self.folder / "sweep_id").read_text()

    def append(self, planned: PlannedRun, run: Run, started: float) -> None:
        document = documents.run_to_journal(run)
        entry = Entry(planned.key, planned.group.fingerprint, started, time.time(), document)
        with (self.folder / f"{_writer_name()}.jsonl").open("a", encoding="ascii") as file:
            file.write(json.dumps(entry._asdict()) + "\n")

    def new_entries(self) -> Iterator[Entry]:
        """What has been added since the last call. A line that a kill cut short is passed over."""
        for path in sorted(self.folder.glob("*.jsonl")):
            with path.open("rb") as file:
                file.seek(self._offsets.get(path, 0))
                while (line := file.readline()).endswith(b"\n"):
                    self._offsets[path] = file.tell()
                    try:
                        yield Entry(**json.loads(line, object_pairs_hook=_shared_keys))
                    except (ValueError, TypeError):
                        continue

    def save_plan(self, launch: Launch) -> None:
        """Workers take their runs, readings included, from here."""
        (self.folder / "plan.pickle").write_bytes(pickle.dumps(launch))

    def load_plan(self) -> Launch:
        launch: Launch = pickle.loads((self.folder / "plan.pickle").read_bytes())
        return launch

    def check_continues(self, runs: list[PlannedRun], resume: bool, search: str) -> None:
        """Refuses to replace earlier results, or to mix them with different ones.

        A search's runs are not known ahead, so its identity, `search`, stands for them.
        """
        earlier = {entry.key: entry.data for entry in Journal(self.output_dir).new_entries()}
        written = any((self.output_dir / name).exists() for name in _RESULT_FILES)
        if (earlier or written) and not resume:
            raise WindlabError(
                f"{self.output_dir} already holds results. Choose another output_dir, or add "
                "resume=true to continue them."
            )
        if written and not (self.folder / "sweep_id").exists():
            raise WindlabError(
                f"{self.output_dir} holds results, but not the .journal folder that resuming "
                "needs. Choose another output_dir."
            )
        marker = self.folder / "search"
        if search and marker.exists() and marker.read_text() == search:
            return
        planned = {run.key: run.group for run in runs}
        for key, fingerprint in earlier.items():
            if key not in planned:
                raise WindlabError(
                    f"{self.output_dir} holds runs that this command lacks: the command or the "
                    "data has changed. Repeat the earlier command, or choose another output_dir."
                )
            if planned[key].fingerprint != fingerprint:
                raise WindlabError(
                    f"The data of {planned[key].label} has changed since the runs in "
                    f"{self.output_dir} were made, or this windlab reads it differently. "
                    "Restore it, or choose another output_dir."
                )
        if search:
            marker.write_text(search)


def stored_keys(output_dir: str | None) -> set[str]:
    entries = Journal(Path(output_dir).expanduser()).new_entries() if output_dir else ()
    return {entry.key for entry in entries}


def _shared_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Thousands of runs repeat the same keys, which are kept only once."""
    return {sys.intern(key): value for key, value in pairs}


@cache
def _writer_name() -> str:
    return uuid.uuid4().hex


@contextmanager
def open_journal(
    output_dir: str | None, runs: list[PlannedRun], resume: bool, search: str
) -> Iterator[Journal]:
    """The journal of `output_dir`, held against other processes."""
    if resume and output_dir is None:
        raise WindlabError("resume=true needs the output_dir of the sweep to continue.")
    try:
        journal = Journal(Path(output_dir).expanduser() if output_dir else _new_output_dir())
        journal.folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(journal.folder / "lock")
        lock.acquire(timeout=1)
    except Timeout as error:
        raise WindlabError(
            f"Another windlab is writing to {output_dir}. Wait, or choose another output_dir."
        ) from error
    except (OSError, ValueError) as error:
        raise WindlabError(
            f"Cannot write to {output_dir or 'outputs'} ({error}). Choose another output_dir."
        ) from error
    try:
        journal.check_continues(runs, resume, search)
        marker = journal.folder / "sweep_id"
        if not (marker.exists() and marker.read_text()):
            marker.write_text(uuid.uuid4().hex[:12])
        yield journal
    finally:
        (journal.folder / "plan.pickle").unlink(missing_ok=True)
        lock.release()


def _new_output_dir() -> Path:
    stamp = time.strftime("%Y-%m-%d_%H-%M-%S")
    folder, number = Path("outputs", stamp), 1
    while True:
        try:
            folder.mkdir(parents=True)
            return folder
        except FileExistsError:
            number += 1
            folder = Path("outputs", f"{stamp}_{number}")
