"""The `windlab` command. It imports next to nothing until it knows what is wanted."""

import argparse
import os
import sys
import uuid
from dataclasses import fields
from typing import NoReturn

from windlab.errors import WindlabError, unknown
from windlab.memory import collect_rarely

HELP = """\
windlab: fit, rank and track wind speed distributions

Start with a bundled site, or with your own file:
  windlab study=compare site=demo_mast         every distribution, ranked
  windlab study=compare site.path=mast.csv     the same for your file
  windlab site.path=mast.csv turbine=iea_3_4mw one Weibull fit, and a turbine's energy
  windlab -m site=sand_point distribution=weibull,gamma optimizer=gwo,woa seed=1,2,3

Each writes report.html, results.json and results.csv into output_dir (outputs/<time>),
and logs to MLflow in ./mlruns.

Commands:
  windlab list [GROUP]            sites, distributions, optimizers, metrics, studies, plugins
  windlab inspect FILE [KEY=...]  what windlab understands of a file, without fitting
  windlab ui [--port N]           the MLflow UI, with a link to the latest sweep

Common keys:
  site.path, site.speed, site.unit, site.height    the file, its column, unit and height
  site.hub_height, site.shear                      carry the speeds to another height
  site.weights=months, site.reference=FILE         balance the months; correct to the long term
  study=extremes                                   the 50-year speed
  distribution, optimizer, metric, rank_by, seed   what to fit, how, and how to rank
  split=year|month|season|station|sector           fit each part on its own
  validation=blocks, uncertainty=bootstrap         held-out scores, and intervals
  "optimizer.KEY=interval(a,b)" trials=25          with -m, tune a setting
  output_dir, resume=true, tracking.enabled=false

Options:
  -m, --multirun      sweep the keys that have several values: a,b or range(1,5) or 'glob(*)'
  --plugin FILE.py    load a plugin from one file; may be repeated
  --config-dir DIR    a folder with your own site/, study/, distribution/ and other options
  --config-name NAME  your own root config, in that folder or in --config-path DIR
  --cfg job           print the config, and stop; also hydra or all, with --resolve, --package
  --info [TOPIC]      Hydra's account of the search path, the defaults and the plugins
  -sc install=bash    tab completion: eval "$(windlab -sc install=bash)"
  -h, --help, --version

Exit status: 0 done, 1 some run failed, 2 bad input or configuration.
"""
_COMMANDS = ("list", "inspect", "ui")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise WindlabError(f"{message[0].upper()}{message[1:]}. See windlab --help.")


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("words", nargs="*")
    parser.add_argument("-h", "--help", action="store_true")
    parser.add_argument("--version", action="store_true")
    parser.add_argument("-m", "--multirun", action="store_true")
    parser.add_argument("-cd", "--config-dir")
    parser.add_argument("-cp", "--config-path")
    parser.add_argument("-cn", "--config-name")
    parser.add_argument("--plugin", action="append", default=[])
    parser.add_argument("-c", "--cfg", choices=["job", "hydra", "all"])
    parser.add_argument("-p", "--package")
    parser.add_argument("--resolve", action="store_true")
    topics = ["all", "config", "defaults", "defaults-tree", "plugins", "searchpath"]
    parser.add_argument("-i", "--info", nargs="?", const="all", choices=topics)
    parser.add_argument("-sc", "--shell-completion", action="store_true")
    parser.add_argument("--port", type=int)
    return parser.parse_intermixed_args(argv)


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a legacy console cannot show every column's name
            stream.reconfigure(errors="replace")
    try:
        return _dispatch(_parse(argv), argv)
    except (WindlabError, OSError) as error:
        if isinstance(error, BrokenPipeError):
            return 0
        remedy = (
            ""
            if isinstance(error, WindlabError)
            else ". Check the path, its rights and the free space."
        )
        print(
            "Error:",
            "".join(c if c.isprintable() else " " for c in f"{error}{remedy}"),
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt as stop:
        print("Stopped.", file=sys.stderr)
        return int(getattr(stop, "exit_status", 130))


def _dispatch(options: argparse.Namespace, argv: list[str]) -> int:
    if options.version:
        from importlib.metadata import version

        print(f"windlab {version('windlab')}")
        return 0
    if options.help or options.words == ["help"] or not argv or argv == ["-m"]:
        print(HELP, end="")
        return 0
    if (options.resolve or options.package) and not options.cfg:
        raise WindlabError("--resolve and --package change what --cfg prints. Add --cfg job.")
    command, *rest = options.words or [""]
    if command.isalpha() and command not in _COMMANDS and not os.path.exists(command):  # noqa: PTH110
        raise unknown("command", command, _COMMANDS)

    from windlab.signals import stoppable

    collect_rarely()
    with stoppable():
        return (
            _serve(rest, options.port) if command == "ui" else _work(command, rest, options, argv)
        )


def _serve(overrides: list[str], port: int | None) -> int:
    from windlab.tracking.ui import serve

    keys: dict[str, str | None] = dict.fromkeys(("tracking.uri", "tracking.experiment"))
    for key, _, value in (override.partition("=") for override in overrides):
        if key not in keys:
            raise unknown("key of windlab ui", key, keys)
        keys[key] = value
    return serve(keys["tracking.uri"], keys["tracking.experiment"], port)


def _work(command: str, rest: list[str], options: argparse.Namespace, argv: list[str]) -> int:
    from windlab import catalogue
    from windlab.config.sources import find_sources
    from windlab.registry import extended, registry
    from windlab.reporting.terminal import warn
    from windlab.running.command import Flags, run_command

    files = options.config_dir, options.config_path, options.config_name, options.plugin
    sources = find_sources(*files)
    with extended(sources.extensions, uuid.uuid4().hex):
        for problem in registry().problems:
            warn(problem)
        if command == "list":
            return catalogue.print_catalogue(sources, rest)
        if command == "inspect":
            if not rest:
                raise WindlabError("windlab inspect needs a file, as in: windlab inspect mast.csv")
            return catalogue.inspect_file(rest[0], rest[1:])
        flags = Flags(**{item.name: getattr(options, item.name) for item in fields(Flags)})
        return run_command(argv, options.words, sources, flags)
