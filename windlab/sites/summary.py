"""A site in a few lines, for the terminal and the report."""

from windlab.errors import listing
from windlab.sites.site import Site

_BALANCED = ", with each month weighed by its length"


def summary_lines(site: Site) -> list[str]:
    """What was understood, in three lines, and what was made of it."""
    if site.source:
        return [*summary_lines(site.source), _made_line(site)]
    origin = site.origin
    height = f"{origin.height:g} m" if origin.height else "an unstated height"
    column = f"{site.name}: {origin.format}, column {origin.column} in {origin.unit} at {height}"
    if origin.choice:
        column += f" ({origin.choice})"
    if site.speed_up != 1:
        column += f", carried to {site.height:g} m with shear {site.shear[0]:.3f}"
    period = "Classes of speed, with no times" if site.is_table else "No usable times"
    if site.period:
        dates = f"{site.period.start[:10]} to {site.period.end[:10]}"
        period = "A typical year" if origin.typical_year else dates
        if site.period.interval and site.period.coverage:
            period += (
                f", every {site.period.interval / 60:g} min, {site.period.coverage:.1%} covered"
            )
    balanced = _BALANCED * (site.weights is not None and not site.is_table)
    left_out = listing(f"{count:,} {reason}" for reason, count in origin.left_out.items())
    step = f"Step: {site.rounding.label}"
    if site.rounding.threshold is not None:
        step += f", starting at {site.rounding.threshold:.3g} m/s"
    return [
        f"{column}.",
        f"{period}. {site.n_valid:,} readings, {site.n_calm:,} calm; "
        f"left out: {left_out or 'none'}.",
        f"Mean {site.mean_speed:.2f} m/s{balanced}. {step}.",
    ]


def _made_line(site: Site) -> str:
    span = f"{site.period.start[:4]} to {site.period.end[:4]}" if site.period else ""
    if site.long_term:
        return (
            f"Long term, from {site.long_term.name}: {site.n_valid:,} readings, {span}. "
            f"Mean {site.mean_speed:.2f} m/s{_BALANCED * (site.weights is not None)}."
        )
    threshold = site.maxima and site.maxima.threshold
    kind = "yearly maxima" if threshold is None else f"peaks of storms above {threshold:.4g} m/s"
    return (
        f"{site.n_valid} {kind}, {span}: from {site.speed.min():.1f} to {site.speed.max():.1f} m/s."
    )
