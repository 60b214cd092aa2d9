"""What tuning gains on fresh seeds, for the command that docs/sweeps.md shows."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

SEARCH = ["optimizer=de", "metric=quantile_mae", "optimizer.budget=400", "seed=range(5)"]
SEARCH += ["optimizer.population=int(interval(5,100))", "trials=25", "tracking.enabled=false"]

if __name__ == "__main__":
    for site in ("sand_point", "greensboro", "demo_mast"):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "windlab", "-m", f"site={site}", *SEARCH]
            subprocess.run([*command, f"output_dir={folder}"], check=True, capture_output=True)
            tuning = json.loads(Path(folder, "results.json").read_text())["tuning"]
        tuned, default = (tuning["check"][side]["median_gap"] for side in ("tuned", "default"))
        print(
            f"{site}: {tuning['overrides']} has a median gap of {tuned:.3g} tolerances, against "
            f"{default:.3g}: {tuned / default:.2g} of it, target 0.33"
        )
