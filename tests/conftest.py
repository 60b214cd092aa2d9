import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
os.environ.pop("MLFLOW_TRACKING_URI", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process. Tracking and figures are off unless asked for."""
    from support import read_results

    from windlab.cli import main
    from windlab.reporting import report

    build_report = report.build_report

    def run(*arguments, status=0, tracked=False, figures=False, output="out"):
        monkeypatch.setattr(
            report, "build_report", lambda results, with_figures: build_report(results, figures)
        )
        extra = [f"output_dir={output}", *([] if tracked else ["tracking.enabled=false"])]
        code = main([*arguments, *(extra if output else [])])
        printed = capsys.readouterr()
        assert code == status, printed.out + printed.err
        results = read_results(output) if output and status != 2 else {}
        return SimpleNamespace(
            out=printed.out, err=printed.err, results=results, runs=results.get("runs")
        )

    return run


@pytest.fixture(scope="session")
def _empty_database(tmp_path_factory):
    from windlab.tracking.store import _create

    _create(database := tmp_path_factory.mktemp("store") / "mlflow.db")
    return database


@pytest.fixture
def ready_store(_empty_database, empty_folder):
    """Spares a test the seconds that MLflow takes to create a database."""
    Path("mlruns").mkdir()
    shutil.copy(_empty_database, "mlruns")


@pytest.fixture(scope="session")
def page():
    """A Chromium tab that can reach only files and this machine."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=quiet)
        tab = browser.new_page(viewport={"width": 1100, "height": 900})
        tab.route(
            lambda url: url.startswith("http") and "//127.0.0.1:" not in url, lambda r: r.abort()
        )
        yield tab
        browser.close()
