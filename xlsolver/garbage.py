"""When Python looks for garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

SELDOM = (50_000, 50, 100)  # Python's own thresholds start at 700 new objects


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For work whose plans and cells live until its end: searching them takes a tenth longer."""
    usual = gc.get_threshold()
    gc.set_threshold(*SELDOM)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
