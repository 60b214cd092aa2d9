"""JSON and XML, parsed within limits of size and nesting."""

import io
import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from windlab.arrays import grouped
from windlab.errors import WindlabError
from windlab.reading.tables.sources import TooLarge

# Either takes some twenty times its size in memory.
MAX_JSON_BYTES = 100 * 1024**2
MAX_XML_BYTES = 20 * 1024**2
MAX_DEPTH = 32
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def _too_deep() -> WindlabError:
    return WindlabError(f"it is nested deeper than the limit of {MAX_DEPTH}. Export it as CSV.")


def parse_json(name: str, text: bytes) -> Any:
    """One document, or a list of those that stand one on each line."""
    if len(text) > MAX_JSON_BYTES:
        raise TooLarge(name, f"{MAX_JSON_BYTES / 1024**2:g} MB for JSON")
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    signs = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    signs = signs[(signs != ord('"')) & ~np.logical_xor.accumulate(signs == ord('"'))]
    steps = np.where(np.isin(signs, list(b"[{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise _too_deep()
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in text.splitlines() if line.strip()]
    except ValueError as error:
        raise WindlabError(f"it is not valid JSON ({error}). Download it again.") from error


def parse_xml(name: str, text: bytes) -> Element:
    """The root, with no namespaces in the tags. `text` is UTF-8, whatever it declares."""
    from defusedxml import ElementTree

    if len(text) > MAX_XML_BYTES:
        raise TooLarge(name, f"{MAX_XML_BYTES / 1024**2:g} MB for XML")
    if re.search(rb"(?i)<html", text[:2000]):
        raise WindlabError("it is a web page, not data. Download the file itself, or save as CSV.")
    depth, stream = 0, io.BytesIO(re.sub(rb"^\s*<\?xml[^>]*>", b"", text, count=1))
    try:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise _too_deep()
            element.tag = element.tag.rpartition("}")[2]
    except ParseError as error:
        raise WindlabError(f"it is not valid XML ({error}). Download it again.") from error
    except ValueError as error:
        raise WindlabError(
            "it declares XML entities, which windlab never resolves. Remove its DOCTYPE."
        ) from error
    root: Element = element
    return root


def xml_as_plain(element: Element) -> Any:
    """As JSON would hold it: tags that repeat become a list."""
    text = (element.text or "").strip()
    if not (len(element) or element.attrib):
        return text
    children = grouped(element, lambda child: child.tag)
    plain = {tag: [xml_as_plain(child) for child in own] for tag, own in children.items()}
    members = {tag: own if len(own) > 1 else own[0] for tag, own in plain.items()}
    return element.attrib | ({"value": text} if text else {}) | members
