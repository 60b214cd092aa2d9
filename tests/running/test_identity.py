"""A stored run keeps its identity when windlab gains a key or corrects a default."""

import json
import tarfile
from dataclasses import dataclass, field, replace

import pytest
from support import ROOT, findings

from windlab.config import composer, schema
from windlab.config.expansion import expand
from windlab.config.session import hydra_session
from windlab.config.sources import Sources
from windlab.registry import registry
from windlab.running import identity

SWEEP = ["-m", "site=sand_point", "optimizer=gwo", "optimizer.iterations=3"]


def test_every_released_config_keeps_its_key():
    """If this fails, list the new key or default in windlab/running/identity.py."""
    with tarfile.open(ROOT / "tests/release/v1/stored.tar.xz") as archive:
        released = json.load(archive.extractfile("configs.json"))
    unkeyed = (*schema.SWEEP_KEYS, "split", "split_optional")
    with hydra_session(Sources(), []) as session:
        for argument, configs in released.items():
            owns = ({k: v for k, v in config.items() if k not in unkeyed} for config in configs)
            stored = {identity.digest(own, None, None) for own in owns}
            today = expand(session, ["site=sand_point", *filter(None, [argument])], True).configs
            versions = [today, *(earlier for earlier, _ in identity.earlier_configs(today))]
            keys = [{identity.run_key(c, None, None) for c in version} for version in versions]
            assert any(stored <= own for own in keys), argument


@pytest.fixture
def upgrade(monkeypatch):
    """Adds the key `novelty`, and lowers GWO's population from 50 to 30."""

    @dataclass
    class Newer(schema.Config):
        novelty: list[int] = field(default_factory=list)

    def now():
        optimizers = registry().components["optimizer"]
        monkeypatch.setattr(schema, "Config", Newer)
        monkeypatch.setitem(optimizers, "gwo", replace(optimizers["gwo"], population=30))
        monkeypatch.setitem(identity.ADDED, "novelty", [])
        corrected = [*identity.CORRECTED, identity.Correction("optimizer.population", 50, 30)]
        monkeypatch.setattr(identity, "CORRECTED", corrected)
        monkeypatch.setattr(composer, "_edits", lambda group, option: {})

    return now


@pytest.mark.parametrize("given", [[], ["optimizer.population=30"], ["optimizer.population=30,50"]])
def test_a_sweep_resumes_across_an_upgrade_as_it_would_have_ended(cli, upgrade, given):
    cli(*SWEEP, *given, "seed=0,1", output="unbroken")
    first = cli(*SWEEP, *given, "seed=0").runs
    upgrade()
    done = cli(*SWEEP, *given, "seed=0,1", "resume=true")
    assert findings("out") == findings("unbroken")
    assert {run["seconds"] for run in first} < {run["seconds"] for run in done.runs}
    assert ("optimizer.population=50" in done.err) == (not given)


def test_a_new_sweep_takes_the_new_default_and_a_new_key_in_use_is_another_run(cli, upgrade):
    upgrade()
    assert cli(*SWEEP).runs[0]["optimizer_options"]["population"] == 30
    assert "command lacks" in cli(*SWEEP, "novelty=[1]", "resume=true", status=2).err
