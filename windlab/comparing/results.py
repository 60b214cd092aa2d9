"""Results: all that a command found. The terminal, the report and MLflow read nothing else."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from windlab.arrays import grouped
from windlab.comparing.headline import Headline, headline
from windlab.comparing.ranking import chances_of_first, rank
from windlab.comparing.recommendation import Recommendation, recommend
from windlab.comparing.tuning import Tuning
from windlab.comparing.verdict import Verdict, contender_of, verdict
from windlab.errors import listing
from windlab.fitting.run import Run
from windlab.fitting.task import Task
from windlab.sites.figures import Resource
from windlab.sites.splits import DEFAULT_SECTORS


@dataclass(frozen=True, eq=False)
class Group:
    """Runs on the same readings, which are ranked against each other."""

    runs: Sequence[Run]
    sectors: int = DEFAULT_SECTORS

    @property
    def task(self) -> Task:
        """Stands for what the runs share: the site, the turbine and how they are ranked."""
        return self.runs[0].task

    @property
    def label(self) -> str:
        return self.task.label

    @property
    def rank_by(self) -> str:
        return self.task.options.rank_by

    @cached_property
    def resource(self) -> Resource:
        task = self.task
        return Resource(task.site, task.turbine, self.sectors, task.options.bin_width, self.label)

    @cached_property
    def ranked(self) -> list[Run]:
        """The finished runs, best first."""
        return rank(self.runs, self.task.ranking_metric)

    @cached_property
    def ranks(self) -> dict[Run, int | None]:
        """Every run: best first, then those without a rank."""
        places: dict[Run, int | None] = {run: place for place, run in enumerate(self.ranked, 1)}
        return places | {run: None for run in self.runs if run not in places}

    @cached_property
    def chance_first(self) -> dict[Run, float]:
        return chances_of_first(self.ranked, self.task.ranking_metric)

    @cached_property
    def recommendation(self) -> Recommendation | None:
        """Made where the user asks which differences are real."""
        options = self.task.options
        asked = options.uncertainty == "bootstrap" or options.validation == "blocks"
        return recommend(self.ranked) if asked else None

    @cached_property
    def headline(self) -> Headline | None:
        return headline(self.ranked, self.recommendation)

    @cached_property
    def models(self) -> dict[str, Run]:
        """The best run of each model, by a name that tells it from the others; best first."""
        several = len({run.distribution for run in self.ranked}) > 1
        methods = not several and len({contender_of(run) for run in self.ranked}) > 1

        def name(run: Run) -> str:
            return f"{run.distribution} by {contender_of(run)}" if methods else run.distribution

        lead = self.headline and self.headline.run
        by_name = grouped(self.ranked, name)
        return {
            label: lead if lead and lead in runs else runs[0] for label, runs in by_name.items()
        }


@dataclass(frozen=True, eq=False)
class Results:
    command: str
    study: str | None
    groups: Sequence[Group]
    notes: Sequence[str]
    #: How many planned runs have not been run.
    missing: int
    versions: Mapping[str, str]
    tuning: Tuning | None = None

    @cached_property
    def runs(self) -> list[Run]:
        return [run for group in self.groups for run in group.ranks]

    @cached_property
    def verdict(self) -> Verdict | None:
        """A search has none: it picked its winner on the runs that the tests would use."""
        return None if self.tuning else verdict(group.runs for group in self.groups)

    @cached_property
    def resources(self) -> list[Resource]:
        """Of each site as a whole. A station counts as a site; a year or a sector does not."""
        wholes = {}
        for group in self.groups:
            part, turbine = group.task.site, group.task.turbine
            if part.split == "station" or part.whole is None:
                wholes[part, turbine] = group.resource
            elif (site := part.whole, turbine) not in wholes:
                wholes[site, turbine] = replace(group.resource, site=site, label=site.label)
        return list(wholes.values())

    @cached_property
    def warnings(self) -> list[str]:
        """About the data: each once, with the readings that it concerns unless that is all."""
        concerned: dict[str, list[str]] = {}
        for group in self.groups:
            own = (w for run in group.ranked for w in run.warnings if w not in run.fit_warnings)
            for text in dict.fromkeys(
                [*group.task.site.warnings, *own, *group.resource.export_warnings]
            ):
                concerned.setdefault(text, []).append(group.label)
        everyone = sum(bool(group.ranked) for group in self.groups)
        return [*self.notes] + [
            text if len(labels) >= everyone else f"{listing(labels, 3)}: {text}"
            for text, labels in concerned.items()
        ]
