"""What the command line prints."""

import re
import shlex
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich import progress as bars
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from windlab.comparing.results import Results
from windlab.reporting.answer import answer
from windlab.reporting.tables.outlook import outlook_tables
from windlab.reporting.tables.ranking import RankingTables
from windlab.reporting.tables.table import Table
from windlab.reporting.tables.tuning import trials_table
from windlab.reporting.tables.verdict import verdict_tables
from windlab.sites.site import Site
from windlab.sites.summary import summary_lines

_MOST_ROWS = 40
_MOST_LEADERBOARDS = 4
_MOST_LINES = 8


def _plain(text: str) -> str:
    """A file's text must not steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str = "", style: str | None = None, stderr: bool = False) -> None:
    Console(stderr=stderr, soft_wrap=True).print(Text(_plain(text), style or ""))


def warn(text: str) -> None:
    say(f"Warning: {text}", "yellow", stderr=True)


def print_table(table: Table, title: str | None = None, most: int | None = _MOST_ROWS) -> None:
    if not table.rows:
        return
    view = RichTable(
        box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True, padding=(0, 1)
    )
    texts = table.texts(most)
    for index, (column, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
        # A heading may take two lines, and only prose may wrap: a name or a number is never cut.
        widest = max(len(row[index]) for row in texts)
        heading = column if len(column) <= max(widest, 7) else "\n".join(column.split(" ", 1))
        words = (word for row in texts for word in row[index].split())
        least = max(map(len, [*heading.split("\n"), *words]))
        view.add_column(
            Text(_plain(heading)), justify="right" if numeric else "left", min_width=least
        )
    for row in texts:
        view.add_row(*(Text(_plain(cell)) for cell in row))
    say()
    say(title or table.title, "bold")
    console = Console()
    needed = sum((column.min_width or 0) + 2 for column in view.columns)
    console.width = max(shutil.get_terminal_size((120, 0)).columns, needed)
    console.print(view)
    if len(table.rows) > len(texts):
        say(f"... and {len(table.rows) - len(texts):,} more rows in the results.", "dim")


def print_sites(sites: list[Site]) -> None:
    for site in list(dict.fromkeys(site.whole or site for site in sites))[:_MOST_LEADERBOARDS]:
        say("\n".join(summary_lines(site)))


@contextmanager
def progress(total: int) -> Iterator[Callable[[], None]]:
    columns = (
        bars.TextColumn("Fitting"),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeRemainingColumn(),
    )
    console = Console(stderr=True)
    with bars.Progress(
        *columns, console=console, disable=total < 2, refresh_per_second=4, transient=True
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.advance(task)


def print_results(results: Results) -> None:
    tables, found = RankingTables(results), answer(results)
    say()
    say(found.lead, "bold")
    for line in (*found.reasons, *(f"  {figure}" for figure in found.figures), *found.about_sites):
        say(line)
    for table in outlook_tables(results):
        print_table(table, most=12)
    if results.tuning:
        print_table(trials_table(results.tuning), most=10)
    elif len(results.groups) > _MOST_LEADERBOARDS:
        for table in (tables.winners(), *tables.rank_counts()):
            print_table(table, most=60)
    else:
        for group in results.groups:
            board = tables.leaderboard([group], readings=False)
            print_table(board, f"{group.label}, by {group.rank_by}")
    for table in verdict_tables(results.verdict)[:2] if results.verdict else ():
        print_table(table)
    say()
    _print_some([_unfinished_line(*row) for row in tables.unfinished().rows], say)
    _print_some(found.warnings, warn)


def _unfinished_line(status: str, count: int, example: str, reason: str) -> str:
    others = f" and {count - 1:,} more" if count > 1 else ""
    return f"{status.title()}: {example}{others}. {reason}"


def _print_some(lines: list[str], printer: Callable[[str], None]) -> None:
    for line in lines[:_MOST_LINES]:
        printer(line)
    if len(lines) > _MOST_LINES:
        printer(f"... and {len(lines) - _MOST_LINES} more in the report.")


def print_places(results: Results, output_dir: Path, mlflow: str | None) -> None:
    say()
    say(f"Report: {output_dir / 'report.html'}")
    if mlflow:
        say(f"MLflow: {mlflow}")
    if results.tuning and results.tuning.best:
        flags = shlex.join(["--config-dir", str(output_dir), "--config-name", "tuned"])
        say(f"Tuned settings: {results.tuning.overrides}")
        say(f"The same as YAML: {output_dir / 'tuned.yaml'}, used with: windlab {flags} site=...")
