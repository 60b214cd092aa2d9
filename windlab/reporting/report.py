"""report.html, and the figures, tables and exports that go beside it."""

import base64
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from windlab.comparing.results import Results
from windlab.errors import describe
from windlab.reporting.answer import answer
from windlab.reporting.files import encoded, exports
from windlab.reporting.plots import (
    comparison,
    contest,
    convergence,
    fits,
    outlook,
    site,
    style,
    tuning,
)
from windlab.reporting.tables import site as site_tables
from windlab.reporting.tables.details import DetailTables
from windlab.reporting.tables.outlook import outlook_tables
from windlab.reporting.tables.ranking import RankingTables
from windlab.reporting.tables.table import Table
from windlab.reporting.tables.tuning import trials_table
from windlab.reporting.tables.verdict import verdict_tables
from windlab.sites.summary import summary_lines

_MOST_ROWS = 100
_MOST_DETAILED_GROUPS = 3


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: bytes
    #: The label and colour of each curve that the reader can switch off.
    curves: list[tuple[str, str]] = field(default_factory=list)

    @property
    def source(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg).decode()}"

    @property
    def markup(self) -> Markup:
        """Letters are drawn as paths. Only the comments repeat users' text, and they are cut."""
        text = re.sub(r"(?s)<!--.*?-->|<metadata>.*?</metadata>", "", self.svg.decode())
        return Markup(text[text.index("<svg") :])


@dataclass
class Section:
    title: str
    folded: bool
    items: list[Table | Picture] = field(default_factory=list)


class _Report:
    def __init__(self, results: Results, with_figures: bool) -> None:
        self.results, self._with_figures = results, with_figures
        self.sections: list[Section] = []
        self.files = exports(results)
        self.left_out: list[str] = []

    def section(self, title: str, folded: bool = True) -> None:
        self.sections.append(Section(title, folded))

    def tables(self, *tables: Table, shown: bool = True) -> None:
        for table in tables:
            if table.rows:
                self.sections[-1].items += [table] * shown
                self.files[f"tables/{table.name}.csv"] = encoded(table.csv())
                self.files[f"tables/{table.name}.tex"] = encoded(table.latex())

    def picture(self, name: str, caption: str, draw: Callable[[], Figure | None]) -> Picture | None:
        try:
            figure = draw() if self._with_figures else None
            if figure is None:
                return None
            for kind in ("png", "svg"):
                self.files[f"figures/{name}.{kind}"] = style.render(figure, kind)
        except Exception as error:  # a plugin's curve may not draw; the rest of the report stands
            self.left_out.append(f"The figure {name} could not be drawn ({describe(error)}).")
            return None
        lines = figure.axes[0].lines if name.startswith("fits") else []
        curves = [(str(line.get_label()), str(line.get_color())) for line in lines]
        return Picture(caption, self.files[f"figures/{name}.svg"], curves * (len(curves) > 1))

    def figure(self, name: str, caption: str, draw: Callable[[], Figure | None]) -> None:
        self.sections[-1].items += filter(None, [self.picture(name, caption, draw)])

    def add_optimizers(self) -> None:
        if search := self.results.tuning:
            self.section("Tuning", folded=False)
            caption = "The search, and every run of the check with its median. Lower is better."
            self.figure("tuning", caption, partial(tuning.search, search))
            caption = "Each trial's gap against its value of each setting."
            self.figure("tuning_effects", caption, partial(tuning.effects, search))
            self.tables(trials_table(search))
        if verdict := self.results.verdict:
            self.section("Optimizers", folded=False)
            caption = "A bar joins optimizers between which no difference is shown."
            self.figure("mean_ranks", caption, partial(contest.mean_ranks, verdict))
            caption = "The share of problems, seeds and targets (1,000 to 0.01 tolerances) reached."
            self.figure("anytime", caption, partial(contest.anytime, verdict))
            self.tables(*verdict_tables(verdict))

    def add_outlook(self) -> None:
        first = self.results.resources[0]
        self.section("The years to come", folded=first.site.source is None)
        self.tables(*outlook_tables(self.results))
        caption = f"{first.label}. The common hours with their line, and the predicted years."
        self.figure("long_term", caption, partial(outlook.long_term, first.site))

    def add_ranking(self) -> None:
        groups, runs = self.results.groups, RankingTables(self.results)
        self.section("Ranking", folded=len(self.results.runs) < 2 or bool(self.results.tuning))
        if len(groups) > 1:
            self.tables(runs.winners())
        self.tables(runs.leaderboard(groups), *runs.rank_counts(), runs.unfinished())

    def add_fits(self) -> None:
        groups = [group for group in self.results.groups if group.ranked]
        self.section("Fits", folded=False)
        if len(groups) > _MOST_DETAILED_GROUPS:
            which = f"the first {fits.MOST_PANELS}" if len(groups) > fits.MOST_PANELS else "the"
            caption = f"The best fits to {which} sets of readings. The first follows in detail."
            self.figure("best_fits", caption, partial(fits.best_fits, groups))
            groups = groups[:1]
        for index, group in enumerate(groups):
            suffix = f"_{index + 1}" if index else ""
            aside = " Calms are set aside." if not group.task.site.fitted.all() else ""
            caption = f"{group.label}. Density over the histogram, CDF and Q-Q.{aside}"
            self.figure(f"fits{suffix}", caption, partial(fits.fits, group))
        self.section("Models compared")
        for index, group in enumerate(groups):
            suffix = f"_{index + 1}" if index else ""
            drawings = {
                "intervals": (
                    comparison.intervals,
                    "A model is clearly worse if its interval lies right of zero.",
                ),
                "comparison": (
                    comparison.comparison,
                    "Each model's score, and any error in the resource.",
                ),
            }
            for name, (draw, caption) in drawings.items():
                self.figure(name + suffix, f"{group.label}. {caption}", partial(draw, group))
        for group in groups[:1]:
            caption = (
                f"{group.label}. The best optimizers' medians, with quartile bands where there "
                "are several seeds."
            )
            self.section("Convergence")
            self.figure("convergence", caption, partial(convergence.convergence, group))
            if not any(run.searched for run in group.ranked):
                self.left_out.append("There is no convergence plot: no run searched its objective.")

    def add_site(self, runs: DetailTables) -> None:
        sites, parts = self.results.resources, [group.resource for group in self.results.groups]
        first = sites[0]
        if all(own.site.maxima for own in sites):
            return
        self.section("Wind resource")
        self.tables(site_tables.overview(list(dict.fromkeys([*sites, *parts]))), runs.resource())
        self.figure("wind_rose", "Where the wind comes from.", partial(site.wind_rose, first))
        self.tables(site_tables.sectors(sites))
        self.figure(
            "profiles",
            f"{first.label}. Monthly parameters, and the daily profile.",
            partial(site.profiles, first),
        )
        self.tables(site_tables.months(sites))
        self.tables(site_tables.hours(sites), shown=False)
        lacking = {
            "There is no wind rose or export: the readings have no directions.": first.sectors,
            "There are no monthly or daily profiles: the data has no usable times.": first.monthly,
            "There is no turbine energy: add one, such as turbine=iea_3_4mw.": first.turbine,
        }
        self.left_out += [text for text, present in lacking.items() if not present]

    def leading_plot(self) -> Picture | None:
        group = next((group for group in self.results.groups if group.ranked), None)
        if group is None:
            return None
        if group.task.site.maxima:
            return self.picture("return_levels", group.label, partial(outlook.return_levels, group))
        return self.picture("answer", group.label, partial(fits.leading_fit, group))

    def html(self, plot: Picture | None) -> str:
        results = self.results
        environment = Environment(
            loader=PackageLoader("windlab.reporting"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
        )
        records = dict.fromkeys(
            group.task.site.whole or group.task.site for group in results.groups
        )
        return environment.get_template("report.html").render(
            title=", ".join(dict.fromkeys(record.name for record in records)),
            results=results,
            answer=answer(results),
            plot=plot,
            data=[summary_lines(record) for record in records],
            sections=[section for section in self.sections if section.items],
            left_out=self.left_out,
            most_rows=_MOST_ROWS,
        )


def build_report(results: Results, with_figures: bool) -> dict[str, bytes]:
    """The content of each file, by its path in the output folder."""
    report, runs = _Report(results, with_figures), DetailTables(results)
    with style.styled():
        plot = report.leading_plot()
        report.add_outlook()
        report.add_optimizers()
        report.add_ranking()
        report.add_fits()
        report.add_site(runs)
    report.section("Details")
    report.tables(runs.parameters(), runs.descriptors(), *runs.accuracy(), runs.timings())
    return report.files | {"report.html": encoded(report.html(plot))}
