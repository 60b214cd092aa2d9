"""The errors that users see, and the wording that they share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from math import inf, isfinite
from numbers import Integral, Real


class WindlabError(Exception):
    """Bad input or configuration. The message names the cause and the remedy."""


class NotApplicable(WindlabError):
    """A method does not apply to this distribution or these readings; a sweep skips the run."""


def listing(names: Iterable[object], most: int = 30) -> str:
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def unknown(kind: str, name: object, known: Iterable[str]) -> WindlabError:
    """The error for a name that does not exist, with the nearest one that does."""
    by_lower_case = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(str(name).lower(), by_lower_case, n=1)
    hint = f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""
    choices = (
        f"Choose from: {listing(by_lower_case.values())}." if by_lower_case else "It has none."
    )
    return WindlabError(f"Unknown {kind} {name!r}.{hint} {choices}")


def check_choice(key: str, value: object, choices: Iterable[str]) -> None:
    known = list(choices)
    if value not in known:
        raise unknown(key, value, known)


def check_number(
    key: str, value: object, low: float = -inf, high: float = inf, *, whole: bool = False
) -> None:
    if (
        isinstance(value, Integral if whole else Real)
        and not isinstance(value, bool)
        and isfinite(number := float(value))
        and low <= number <= high
    ):
        return
    wanted = "a whole number" if whole else "a number"
    if high < inf:
        wanted += f" from {low:g} to {high:g}"
    elif low > -inf:
        wanted += f" of at least {low:g}"
    raise WindlabError(f"{key} is {value!r}, but must be {wanted}.")


def describe(error: BaseException) -> str:
    """One line that gives an exception's true reason."""
    text = " ".join(str(error).split())
    return text if isinstance(error, WindlabError) else f"{type(error).__name__}: {text}"


def without_password(text: str) -> str:
    """Drops the user and password of any URI in the text."""
    return re.sub(r"://[^/\n]*@", "://", text)
