import json
import tarfile
from importlib.metadata import EntryPoint
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

from windlab import hooks
from windlab.distributions.weibull import Weibull
from windlab.reading.reader import Reader
from windlab.registry import RESERVED, Registry
from windlab.sites.options import SiteOptions
from windlab.testing import check_distribution, check_optimizer

HEAD = "import windlab\nfrom windlab.hooks import *\nfrom scipy import stats\n@windlab.hookimpl\n"
FAMILY = """def register_distributions():
    return [ScipyDistribution({!r}, stats.maxwell, [Parameter('scale', 0.1, 2, speed=True)])]"""


@pytest.fixture
def with_plugins(monkeypatch, tmp_path):
    def load(**sources):
        monkeypatch.syspath_prepend(tmp_path)
        for name, source in sources.items():
            Path(f"{name}_{tmp_path.name}.py").write_text(HEAD + source)
        return Registry(EntryPoint(name, f"{name}_{tmp_path.name}", "windlab") for name in sources)

    return load


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def register_metrics(): ...\nimport absent_module", "absent_module"),
        ("def register_metrics():\n raise SystemExit(3)", "SystemExit"),
        ("def register_metric():\n return []", "register_metric"),
        ("def register_optimizers():\n return [42]", "no optimizer"),
        ("def register_readers():\n return [Format('x', '(')]", "failed to load"),
        (FAMILY.format("two words"), "letters"),
        (FAMILY.format("weibull"), "already uses"),
    ],
)
def test_a_faulty_plugin_is_named_and_the_rest_works(with_plugins, source, message):
    known = with_plugins(faulty=source, sound=FAMILY.format("maxwell"))
    (problem,) = known.problems
    assert "plugin faulty" in problem
    assert message in problem
    assert isinstance(known.get("distribution", "weibull"), Weibull)
    assert known.get("distribution", "maxwell_gamma").parameter_names[1] == "scale_1"


def test_a_plugin_can_describe_a_format(with_plugins):
    known = with_plugins(
        acme="def register_readers():\n"
        " return [Format('Acme', '^acme', {'C7': 'wind speed (km/h)'}, height=30)]"
    )
    Path("log.txt").write_text("ACME logger\nC6;C7\n1;36\n2;72\n")
    site = Reader(known.formats).read(SiteOptions(path="log.txt"))
    assert (site.origin.format, site.height, list(site.speed)) == ("Acme", 30, [10, 20])


def test_every_hook_and_public_class_is_documented():
    page = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    names = [*hooks.__all__, *(name for name in dir(hooks) if name.startswith("register_"))]
    assert [name for name in names if name not in page] == []


def test_the_contract_checks_catch_faults():
    class Slanted(Weibull):
        """Its density is twice too high."""

        def logpdf(self, speed, *params):
            return super().logpdf(speed, *params) + np.log(2)

    class Unseeded(hooks.Metaheuristic):
        """It brings its own random numbers."""

        name = "unseeded"

        def minimize(self, search, rng):
            search.evaluate(search.uniform(np.random.default_rng(), 50))

    with pytest.raises(AssertionError, match="slope of cdf"):
        check_distribution(Slanted())
    with pytest.raises(AssertionError, match="one seed gives two results"):
        check_optimizer(Unseeded())


def test_a_plugin_keeps_a_name_that_is_built_in_later(with_plugins, monkeypatch):
    monkeypatch.setattr("windlab.registry.RESERVED", RESERVED - {"gev"})
    known = with_plugins(earlier=FAMILY.format("gev"))
    assert (known.get("distribution", "gev").parameter_names, known.problems) == (["scale"], [])


def test_the_reserved_names_are_those_of_the_first_release():
    with tarfile.open(ROOT / "tests/release/v1/stored.tar.xz") as archive:
        released = json.load(archive.extractfile("configs.json"))
    groups = ("distribution", "optimizer", "metric")
    assert {config[g]["name"] for g in groups for config in released[f"{g}=glob(*)"]} == RESERVED
