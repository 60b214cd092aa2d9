"""--plugin in real worker processes, with plugins that end or hang them."""

from pathlib import Path

import pytest
from support import findings, write

PLUGIN = """
import os, re
from dataclasses import dataclass
import windlab
from windlab.hooks import Metaheuristic, setting

@dataclass(frozen=True)
class Moody(Metaheuristic):
    name = "moody"
    sizes: tuple[int, ...] = setting((4, 5), 1)

    def minimize(self, search, rng):
        if self.sizes == (13,):
            os._exit(0)
        if self.sizes == (14,):
            re.match("(a*)*b", "a" * 99)  # holds the interpreter's lock
        for size in self.sizes:
            search.evaluate(search.uniform(rng, size))

@windlab.hookimpl
def register_optimizers():
    return [Moody()]
"""
MOODY = ["--plugin", "my plugin.py", "site=sand_point", "optimizer=moody"]


@pytest.fixture(autouse=True)
def plugin(empty_folder):
    write("my plugin.py", PLUGIN)


def test_a_single_run_that_ends_its_process_is_failed(cli):
    (run,) = cli(*MOODY, "optimizer.sizes=[13]", status=1).runs
    assert (run["status"], "died" in run["reason"]) == ("failed", True)


@pytest.mark.parametrize(
    "launcher", [["workers=1"], ["hydra/launcher=joblib", "hydra.launcher.n_jobs=2", "workers=2"]]
)
def test_runs_that_die_or_hang_fail_and_the_others_finish(cli, launcher):
    sweep = ["-m", *MOODY, "optimizer.sizes=[2,3],[13],[14],[6]", "time_limit=2", *launcher]
    runs = {tuple(run["optimizer_options"]["sizes"]): run for run in cli(*sweep, status=1).runs}
    assert [runs[sizes]["evaluations"] for sizes in ((2, 3), (6,))] == [5, 6]
    assert ("died" in runs[13,]["reason"], "time_limit, 2 s" in runs[14,]["reason"]) == (True, True)


def test_the_saved_config_brings_its_plugin_and_the_next_command_does_not(cli):
    assert "moody" in cli("list", "--plugin", "my plugin.py", output=None).out
    cli(*MOODY)
    cli("--config-path", "out/.hydra", output="again")
    assert findings("again") == findings("out")
    assert "Unknown optimizer" in cli(*MOODY[2:], status=2, output="plain").err


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import absent_module", "absent_module"),
        ("x = 1", "offers nothing"),
        (PLUGIN.replace("moody", "gwo"), "already uses"),
    ],
    ids=["import", "empty", "name"],
)
def test_a_faulty_file_is_refused(cli, source, message):
    Path("my plugin.py").write_text(source)
    assert message in cli(*MOODY, status=2).err
