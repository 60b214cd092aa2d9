"""Bytes as text, and text in a form that can be matched."""

import codecs
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

import yaml

from windlab.errors import WindlabError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
YAML_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
CELL_WORDS = yaml.load(Path(__file__).with_name("cells.yaml").read_bytes(), YAML_LOADER)
_PLAIN_LETTERS = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "−": "-", "º": "°"})


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, without accents, with single spaces."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_PLAIN_LETTERS).casefold())
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", plain).translate(_PLAIN_LETTERS).split())


def as_utf8(data: bytes, encoding: str | None = None) -> bytes:
    """Text in any encoding as UTF-8 with LF line ends."""
    if encoding is None and data.isascii() and b"\0" not in data[:4096]:
        text = data
    else:
        try:
            text = _decode(data, encoding).replace("\ufeff", "").encode()
        except (LookupError, UnicodeError) as error:
            raise WindlabError(
                f"its text cannot be decoded ({error}). Save it as UTF-8, or set site.encoding."
            ) from error
    head = text[:4096]
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > 0.02 * len(head):
        raise WindlabError("it is not text, a workbook, Parquet or NetCDF. Export it as CSV.")
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text.rstrip(b"\x1a\0")


def _decode(data: bytes, encoding: str | None) -> str:
    if encoding := encoding or _wide_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode()
    except UnicodeDecodeError:
        for code_page, words in CELL_WORDS["code_pages"].items():
            if re.search("|".join(words), data[:65536].decode(code_page, "replace"), re.IGNORECASE):
                return data.decode(code_page, "replace")
        return data.decode("cp1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > 0.7 * len(odd) and even.count(0) < 0.1 * len(even):
        return "utf-16-le"
    if even.count(0) > 0.7 * len(even) and odd.count(0) < 0.1 * len(odd):
        return "utf-16-be"
    return None
