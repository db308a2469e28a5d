"""Declarations register themselves, so adding one touches only the file that it is in."""

import pkgutil
from importlib import import_module
from types import ModuleType


def import_all(package: str) -> list[ModuleType]:
    """Import every module of a package, in the order of their names."""
    found = pkgutil.iter_modules(import_module(package).__path__, f"{package}.")
    return [import_module(name) for name in sorted(module.name for module in found)]
