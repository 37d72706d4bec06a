"""One emulator a file, named like its driver. Each module names its class as `EMULATOR`."""

import importlib
import pkgutil
from functools import cache

from paneprobe_sims.emulator import Emulator


@cache
def emulator_kinds() -> dict[str, type[Emulator]]:
    """By the name that a kit profile gives the device."""
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return {
        name.replace("_", "-"): importlib.import_module(f"{__name__}.{name}").EMULATOR
        for name in names
    }
