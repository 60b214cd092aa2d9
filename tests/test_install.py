"""windlab and the example plugins as a user gets them: built, and put in a clean environment."""

import subprocess
import sys
from pathlib import Path

from support import ROOT, read_results

UV = [sys.executable, "-m", "uv"]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=500)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_wheel_runs_anywhere_and_sweeps_the_plugins(ready_store):
    scripts = Path("env", "Scripts" if sys.platform == "win32" else "bin").absolute()
    install, plugins = (
        [*UV, "pip", "install", "--python", "env"],
        sorted((ROOT / "plugins").iterdir()),
    )
    run(*UV, "build", "--wheel", "--python", sys.executable, "--out-dir", "dist", ROOT)
    run(*UV, "venv", "--python", sys.executable, "env")
    run(*install, *Path("dist").glob("*.whl"), *plugins, "pytest")

    listed = run(scripts / "windlab", "list")
    assert ("discovery=0.25" in listed, "windlab-lindley" in listed) == (True, True)
    sweep = ["-m", "site=sand_point", "distribution=power_lindley,weibull"]
    sweep += ["optimizer=cuckoo,niapy_bat_algorithm"]
    sweep += ["metric=quantile_mae", "optimizer.discovery=0.1,0.5", "distribution.fixed.rate=0.2"]
    sweep += ["optimizer.iterations=5", "turbine=nps_95kw", "tracking.plots=none", "workers=1"]
    run(scripts / "windlab", *sweep, "output_dir=out")
    runs = read_results("out")["runs"]
    assert [(own["status"], bool(own["mlflow_run_id"])) for own in runs] == [("ok", True)] * 6
    assert {own["params"].get("rate") for own in runs} == {0.2, None}
    assert {own["optimizer_options"].get("discovery") for own in runs} == {0.1, 0.5, None}
    assert Path("out/figures/fits.svg").exists()
    run(scripts / "pytest", "-p", "no:cacheprovider", *(plugin / "tests" for plugin in plugins))

    if (ROOT / ".git").exists():
        run(*install, "--no-deps", "--reinstall", f"windlab @ git+{ROOT.as_uri()}")
        assert "bundled:demo_mast" in run(scripts / "windlab", "site=demo_mast", "--cfg", "job")
