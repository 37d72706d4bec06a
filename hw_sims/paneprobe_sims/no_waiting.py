"""Keeps the makers' libraries from sleeping in real time for devices that are emulated."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace

import adafruit_bh1750
import adafruit_sht4x
import minimalmodbus

_lock = threading.RLock()  # the garbage collector may close a simulation at any moment
_users = 0


@contextmanager
def libraries_not_waiting() -> Iterator[None]:
    """Simulations may overlap, and end in any order."""
    _count(+1)
    try:
        yield
    finally:
        _count(-1)


def _count(change: int) -> None:
    global _users
    with _lock:
        _users += change
        clock = SimpleNamespace(monotonic=time.monotonic, sleep=_no_sleep) if _users else time
        minimalmodbus.time = adafruit_sht4x.time = clock
        adafruit_bh1750.sleep = clock.sleep


def _no_sleep(_seconds: float) -> None:
    pass
