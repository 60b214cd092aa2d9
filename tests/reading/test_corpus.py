"""Real files from other people, in the folder that WINDLAB_CORPUS names."""

import json
import os
import runpy
from pathlib import Path

import pytest

import windlab

CORPUS = Path(os.environ.get("WINDLAB_CORPUS", "none")).absolute()
LISTING = CORPUS / "expected.json"
ENTRIES = json.loads(LISTING.read_text(encoding="utf-8")) if LISTING.exists() else []
pytestmark = pytest.mark.skipif(not ENTRIES, reason="WINDLAB_CORPUS is not set")


@pytest.mark.parametrize("entry", [e for e in ENTRIES if "n_valid" in e], ids=lambda e: e["file"])
def test_is_read_exactly(entry):
    summary = windlab.read(CORPUS / entry["file"], **entry["options"]).summary()
    for key in ("n_valid", "n_calm", "speed_column", "unit"):
        assert summary[key] == entry[key]
    assert summary["mean_speed"] == pytest.approx(entry["mean_speed"], abs=5e-5)
    if any("day-first" in warning for warning in summary["warnings"]):
        summary = windlab.read(
            CORPUS / entry["file"], **entry["options"], time_format="dayfirst"
        ).summary()
    assert [summary[key] for key in ("start", "end")] == [
        entry[key] and entry[key][:19] for key in ("start", "end")
    ]


@pytest.mark.parametrize(
    "entry", [e for e in ENTRIES if "unit" in e.get("options", ())], ids=lambda e: e["file"]
)
def test_an_unstated_unit_is_worked_out(entry):
    assert windlab.read(CORPUS / entry["file"]).summary()["unit"] == entry["unit"]


def test_power_curves_are_read():
    curves = sorted(CORPUS.glob("powercurve*"))
    rated = [windlab.read("demo_mast").resource(curve)["energy"]["rated_power"] for curve in curves]
    assert rated == pytest.approx([1512.0, 3370.1], abs=0.05)


@pytest.mark.skipif(not (CORPUS.parent / "cases").exists(), reason="there are no cases")
def test_the_files_that_are_easy_to_misread():
    checker = runpy.run_path(str(CORPUS.parent / "cases" / "check.py"))
    cases = json.loads((CORPUS.parent / "cases" / "cases.json").read_text(encoding="utf-8"))
    verdicts = (checker["judge"](CORPUS.parent / "cases" / case["file"], case) for case in cases)
    assert [why for verdict, why in verdicts if verdict != "right"] == []
