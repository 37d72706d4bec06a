"""One sensor a file. Each module names its `Device` subclass as `DEVICE`."""

import importlib
import pkgutil
from functools import cache

from paneprobe.sensors.device import Device


@cache
def device_kinds() -> dict[str, type[Device]]:
    """Every device that a profile can name."""
    modules = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    devices = (importlib.import_module(module).DEVICE for module in modules)
    return {device.kind: device for device in devices}
