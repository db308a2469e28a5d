"""Answers an import of a released path from the table in `paths`."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from ratecalc.moved.paths import MODULES, NAMES, PACKAGES

_ROOT = "ratecalc."
_WITH_MOVED_NAMES = {name.rpartition(".")[0] for name in NAMES} | set(MODULES)


def _homes(old: str) -> list[str]:
    if old in MODULES:
        return [_ROOT + home for home in MODULES[old].split()]
    for package, home in PACKAGES.items():
        if old == package or old.startswith(package + "."):
            return [_ROOT + home + old.removeprefix(package)]
    return []


def _modules(old: str) -> list[ModuleType]:
    # A released module filled the catalogue of fields by being imported; some in `core` cannot.
    import_module("ratecalc.templates")
    return [import_module(home) for home in _homes(old)]


def _names(old: str) -> dict[str, Any]:
    """What the released module held, as it is now."""
    names = {
        name: value
        for module in reversed(_modules(old))
        for name, value in vars(module).items()
        # A package's submodules are imported under their old path, not borrowed.
        if not name.startswith("__") and not _is_ours(value)
    }
    for was, now in NAMES.items():
        module, _, name = was.rpartition(".")
        if module == old:
            home, _, new_name = now.rpartition(".")
            names[name] = getattr(import_module(_ROOT + home), new_name)
    return names


def _is_ours(value: object) -> bool:
    return isinstance(value, ModuleType) and value.__name__.startswith(_ROOT)


class _MovedModule(ModuleType):
    """Stands in for a module that no longer exists."""

    def __setattr__(self, name: str, value: object) -> None:
        # A program that patches a limit or a function means the one that the engine uses.
        if not name.startswith("__") and not _is_ours(value):
            for module in _modules(self.__name__.removeprefix(_ROOT)):
                if name in vars(module):
                    setattr(module, name, value)
        super().__setattr__(name, value)


class _MovedLoader(Loader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _MovedModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(_names(module.__name__.removeprefix(_ROOT)))


class _SurvivorLoader(SourceFileLoader):
    """Loads a module that still exists, and lets it answer for the names that left it."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_former_name, module)


def _former_name(module: ModuleType, name: str) -> Any:
    old = module.__name__.removeprefix(_ROOT)
    if name == "__all__":
        return [each for each in {*vars(module), *_names(old)} if not each.startswith("_")]
    # `from package import submodule` asks here first, and must not load what lies above it.
    is_submodule = "__path__" in vars(module) and find_spec(f"{module.__name__}.{name}")
    if not name.startswith("__") and not is_submodule and name in (names := _names(old)):
        return names[name]
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


class Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        old = fullname.removeprefix(_ROOT)
        if old == fullname or not (old in _WITH_MOVED_NAMES or _homes(old)):
            return None
        spec = PathFinder.find_spec(fullname, path)
        # A folder left behind with only its bytecode has no origin.
        if spec and spec.origin:
            spec.loader = _SurvivorLoader(fullname, spec.origin)
            return spec
        if all(find_spec(home) for home in _homes(old)):
            return ModuleSpec(fullname, _MovedLoader(), is_package=True)
        return None


def install() -> None:
    if not any(isinstance(finder, Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, Finder())
