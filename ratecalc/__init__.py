"""The rate review engine: files in, findings out.

>>> import ratecalc
>>> result = ratecalc.check("samples/khpc-2020")

The names in `__all__` are the interface. Each is loaded when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ratecalc.moved import finder as _finder

# Stored with every analysis. Raise it when a reader, formula or rule changes its results.
ENGINE_VERSION = "3"

__all__ = [
    "ENGINE_VERSION",
    "CannotRead",
    "CheckResult",
    "DiffResult",
    "Finding",
    "InvalidValue",
    "Parameters",
    "Severity",
    "Source",
    "check",
    "diff",
]

_MODULES = {
    "CannotRead": "interface.inputs",
    "CheckResult": "interface.results",
    "DiffResult": "interface.results",
    "Finding": "rules.findings",
    "InvalidValue": "parameters",
    "Parameters": "parameters",
    "Severity": "rules.findings",
    "Source": "core.figures",
    "check": "interface.functions",
    "diff": "interface.functions",
}

if TYPE_CHECKING:
    from ratecalc.core.figures import Source
    from ratecalc.interface.functions import check, diff
    from ratecalc.interface.inputs import CannotRead
    from ratecalc.interface.results import CheckResult, DiffResult
    from ratecalc.parameters import InvalidValue, Parameters
    from ratecalc.rules.findings import Finding, Severity
else:
    # Hidden from type checkers, which would otherwise accept any misspelt name.
    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})


_finder.install()
