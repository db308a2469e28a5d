"""Declarations register themselves, so adding one touches only the file that it is in."""

import pkgutil
from importlib import import_module
from types import ModuleType


def import_all(package: str, *, nested: bool = False) -> list[ModuleType]:
    """Import every module of a package, in the order of their names."""
    found = pkgutil.iter_modules(import_module(package).__path__, f"{package}.")
    modules = []
    for module in sorted(found, key=lambda each: each.name):
        modules.append(import_module(module.name))
        if nested and module.ispkg:
            modules += import_all(module.name, nested=True)
    return modules
