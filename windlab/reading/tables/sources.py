"""From a path, folder, glob or archive to the bytes of each file, within the size limits."""

import glob
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import IO

from windlab.errors import WindlabError, unknown

MAX_BYTES = 4 * 1024**3
MAX_ROWS = 50_000_000
# Measurements pack about tenfold. This refuses a runaway archive long before MAX_BYTES.
MAX_PACKING_RATIO = 200
_ALWAYS_UNPACKED_BYTES = 256 * 1024**2

BUNDLED = "bundled:"
_DATA = Path(__file__).parent.parent / "bundled"
_NOT_DATA = {".md", ".pdf", ".html", ".yaml", ".png", ".jpg", ".docx", ".py"}
# Beside other files, these describe the data. By themselves, they hold it.
_PERHAPS_DATA = {".json", ".xml"}


class TooLarge(WindlabError):
    def __init__(self, name: str, limit: str) -> None:
        super().__init__(f"{name} is over the limit of {limit}. Keep fewer years or columns.")


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    data: bytes

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")


def check_rows(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise TooLarge(name, f"{MAX_ROWS:,} rows")


def bundled_names(kind: str) -> list[str]:
    return sorted(file.name.partition(".")[0] for file in (_DATA / kind).iterdir())


def name_of(path: str) -> str:
    """What to call the data at this path."""
    parts = [part for part in re.split(r"[\\/]", path.removeprefix(BUNDLED)) if part.strip(".")]
    last = re.sub(r"(\.[A-Za-z]\w{1,6})?(\.gz|\.zip)?$", "", parts[-1]) if parts else ""
    return last.replace("*", "").strip("_- ") or (parts[-2] if len(parts) > 1 else "site")


def load_sources(path: str, kind: str = "sites") -> list[Source]:
    """Each file at the path, unpacked. `kind` is the bundled folder, `sites` or `turbines`."""
    try:
        files = _find_files(path, kind)
        if sum(file.stat().st_size for file in files) > MAX_BYTES:
            raise TooLarge(path, f"{MAX_BYTES / 1024**3:g} GB")
        sources: list[Source] = []
        for file in files:
            data = file.read_bytes()
            room = MAX_BYTES - sum(len(source.data) for source in sources)
            room = min(room, max(_ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * len(data)))
            sources += _unpack(Source(file.name, data), room, depth=0)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise WindlabError(
            f"Cannot open {path}: {reason}. Check the path and its rights."
        ) from error
    if not sources:
        raise WindlabError(f"{path} holds no data files. Give the path of a file of wind speeds.")
    return sources


def _find_files(path: str, kind: str) -> list[Path]:
    if path.startswith(BUNDLED):
        name = path.removeprefix(BUNDLED)
        if name not in bundled_names(kind):
            raise unknown(f"bundled {kind[:-1]}", name, bundled_names(kind))
        return list((_DATA / kind).glob(f"{name}.*"))
    for spelling in (path, path.replace("\\", "/")):
        location = Path(spelling).expanduser() if spelling.startswith("~/") else Path(spelling)
        if location.is_file():
            return [location]
        if spelling and location.is_dir():
            names = _data_among(file.name for file in location.iterdir() if file.is_file())
            return [location / name for name in names]
        matches = map(Path, glob.glob(str(location), recursive=True))  # noqa: PTH207
        if files := sorted(file for file in matches if file.is_file()):
            return files
    if path in bundled_names(kind):
        return _find_files(BUNDLED + path, kind)
    neighbours = [file.name for file in location.parent.glob("*")]
    nearest = get_close_matches(location.name, neighbours + bundled_names(kind), n=1, cutoff=0.8)
    hint = f"Did you mean {nearest[0]}?" if nearest else "Check the path."
    raise WindlabError(f"No file found at {path}. {hint}")


def _data_among(names: Iterable[str]) -> list[str]:
    shown = (n for n in names if not (Path(n).name.startswith((".", "~$")) or "__MACOSX" in n))
    found = sorted(name for name in shown if Path(name).suffix.lower() not in _NOT_DATA)
    return [name for name in found if Path(name).suffix.lower() not in _PERHAPS_DATA] or found


def _unpack(source: Source, room: int, depth: int) -> Iterator[Source]:
    packed = io.BytesIO(source.data)
    try:
        if depth < 3 and source.data.startswith(b"\x1f\x8b"):
            with gzip.open(packed) as stream:
                inner = Source(source.name, _read_within(stream, room, source.name))
            yield from _unpack(inner, room, depth + 1)
        elif depth < 3 and source.data.startswith(b"PK"):
            yield from _unzip(source, room, depth) if source.data[2:3] < b" " else [source]
        else:
            yield source
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise WindlabError(
            f"Cannot unpack {source.name}: {error}. Download it again, or unpack it yourself."
        ) from error


def _unzip(source: Source, room: int, depth: int) -> Iterator[Source]:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        if sum(member.file_size for member in members) > room:
            raise _unpacks_too_large(source.name)
        if "xl/workbook.xml" in archive.namelist():
            yield source
            return
        wanted = set(_data_among(member.filename for member in members if not member.is_dir()))
        for member in members:
            if member.filename in wanted:
                with archive.open(member) as stream:
                    inner = Source(member.filename, _read_within(stream, room, source.name))
                for unpacked in _unpack(inner, room, depth + 1):
                    room -= len(unpacked.data)
                    yield unpacked


def _read_within(stream: IO[bytes] | gzip.GzipFile, room: int, name: str) -> bytes:
    chunks = []
    while chunk := stream.read(1 << 24):
        room -= len(chunk)
        if room < 0:
            raise _unpacks_too_large(name)
        chunks.append(chunk)
    return b"".join(chunks)


def _unpacks_too_large(name: str) -> TooLarge:
    limit = f"{MAX_BYTES / 1024**3:g} GB unpacked, or {MAX_PACKING_RATIO} times its packed size"
    return TooLarge(name, limit)
