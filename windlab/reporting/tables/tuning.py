"""The trials of a search over settings."""

from windlab.comparing.tuning import Tuning
from windlab.reporting.tables.table import Table


def trials_table(tuning: Tuning) -> Table:
    named = [("defaults", tuning.default), *((str(n), t) for n, t in enumerate(tuning.trials, 1))]
    rows = (
        {"Trial": name}
        | {span.key: trial.settings.get(span.key) for span in tuning.intervals}
        | {"Gap / tolerance": trial.score, "Runs": len(trial.runs)}
        | {"Evaluations": round(trial.evaluations)}
        for name, trial in sorted(named, key=lambda pair: pair[1].score)
    )
    note = "The gap is the geometric mean over a trial's runs. Under 1, the optimum is reached."
    return Table.of("trials", "Trials, best first", rows, note)
