"""`site.weights=months`: each calendar month counts by its length, however often it occurs."""

from dataclasses import replace

import numpy as np

from windlab.errors import WindlabError, listing
from windlab.resource.profiles import MONTH_SHARES, MONTHS, months_of
from windlab.sites.site import Site

_DAY, _FEWEST_DAYS = 86400, 10


def balanced(site: Site) -> Site:
    site, times, step = site.dated("site.weights=months")
    months = months_of(times)
    counts = np.bincount(months, minlength=12)
    if not counts.all():
        raise WindlabError(
            f"{site.name} has no readings in {listing(np.array(MONTHS)[counts == 0].tolist())}, so "
            "its months cannot be balanced. Correct it with site.reference, or leave out "
            "site.weights."
        )
    thin = np.array(MONTHS)[counts * step < _FEWEST_DAYS * _DAY].tolist()
    warning = f"Under {_FEWEST_DAYS} days of readings stand for the whole of {listing(thin)}."
    weights = (MONTH_SHARES * months.size / counts)[months]
    return replace(site, weights=weights).warned(*[warning] * bool(thin))
