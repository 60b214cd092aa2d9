"""Python's collector of cycles, which at its default rate takes a fifth of a command's time."""

import gc


def collect_rarely() -> None:
    gc.set_threshold(50_000, 10, 10)
