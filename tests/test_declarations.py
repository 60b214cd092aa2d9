from pathlib import Path

import pytest
from scipy import stats
from support import findings, tracked_runs, write

import windlab

LAB = ["--config-dir", "lab", "site=sand_point"]


@pytest.fixture
def lab(empty_folder):
    write(
        "lab/distribution/my_rice.yaml", "scipy: rice\nparameters: {b: [0.01, 5], scale: [0.5, 20]}"
    )
    write("lab/distribution/both.yaml", "mixture: [my_maxwell, gamma]")
    write("lab/distribution/my_maxwell.yaml", "scipy: maxwell\nparameters: {scale: [0.5, 20]}")
    write("lab/metric/blend.yaml", "weights: {quantile_rmse: 1, ks: 10, cdf_r2: 2}")


def test_declared_components_are_listed_swept_ranked_tracked_and_repeated(cli, lab, ready_store):
    listed = cli("list", "--config-dir", "lab", output=None).out
    assert ("scipy.stats.rice" in listed, "+10 ks" in listed) == (True, True)
    sweep = [
        "-m",
        "distribution=glob(my_*)",
        "metric=nll,blend",
        "rank_by=blend",
        "tracking.plots=none",
    ]
    runs = cli(*LAB, *sweep, "workers=2", tracked=True).runs
    assert (len(runs), runs[0]["metric"]) == (4, "blend")
    scores = runs[0]["scores"]
    assert scores["blend"] == pytest.approx(
        scores["quantile_rmse"] + 10 * scores["ks"] - 2 * scores["cdf_r2"]
    )
    speeds = windlab.read("sand_point").to_frame().speed
    maxwell = next(r for r in runs if (r["distribution"], r["metric"]) == ("my_maxwell", "nll"))
    assert maxwell["params"]["scale"] == pytest.approx(
        stats.maxwell.fit(speeds[speeds > 0], floc=0)[1], rel=1e-4
    )
    assert all("blend" in run.data.metrics for run in tracked_runs()[1])

    write("lab/metric/blend.yaml", "weights: {ks: 1}")
    assert "command lacks" in cli(*LAB, *sweep, "resume=true", status=2).err
    Path("lab").rename("gone")
    cli("--config-path", "out/.hydra", "workers=1", output="again")
    assert findings("again") == findings("out")


def test_a_mixture_of_any_two(cli, lab):
    (run,) = cli(*LAB, "distribution=both", "optimizer=em").runs
    assert (run["status"], list(run["params"])) == (
        "ok",
        ["weight", "scale_1", "shape_2", "scale_2"],
    )


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("distribution", "scipy: rise\nparameters: {b: [1, 2]}", "Did you mean 'rice'"),
        ("distribution", "scipy: __import__('os')\nparameters: {}", "Unknown scipy family"),
        ("distribution", "scipy: poisson\nparameters: {mu: [1, 2]}", "Unknown scipy family"),
        ("distribution", "scipy: rice\nparameters: {scale: [1, 2]}", "each of b, scale"),
        ("distribution", "scipy: rice\nparameters: {b: [2, 1]}", "upper end of parameters.b"),
        ("distribution", "scipy: rice\nparameters: {b: [1, 2], c: [1, 2]}", "'c'"),
        ("distribution", "scipy: rice\nparameter: {}", "Did you mean 'parameters'"),
        ("distribution", "scipy: rice", "lacks the key parameters"),
        ("distribution", "mixture: [weibull, weibull_gamma]", "two single families"),
        ("metric", "weights: {kss: 1}", "Under weights: Unknown metric 'kss'"),
        ("metric", "weights: {own: 1}", "Unknown metric 'own'"),
        ("metric", "weights: {ks: '${oc.env:HOME}'}", "weights.ks"),
        ("metric", "weights: {ks: -1}", "weights.ks"),
    ],
)
def test_a_wrong_declaration_is_named_by_its_file_and_key(cli, kind, text, message):
    write(f"lab/{kind}/own.yaml", text)
    error = cli(*LAB, status=2).err
    assert (message in error, "own.yaml" in error) == (True, True), error
