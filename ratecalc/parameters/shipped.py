"""The values that come with the product: `standing.toml`, and a file in `years/` for each year."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from ratecalc.parameters.catalogue import DEFINITIONS
from ratecalc.parameters.definition import Scope
from ratecalc.parameters.values import Setting

_HERE = files(__package__)
_Values = dict[tuple[str, str], Setting]
"""By section ("federal" or a state) and name."""


@cache
def shipped_years() -> tuple[int, ...]:
    """Those whose yearly figures are shipped. Standing law binds later years too."""
    names = (file.name for file in (_HERE / "years").iterdir() if file.name.endswith(".toml"))
    return tuple(sorted(int(name.removesuffix(".toml")) for name in names))


def shipped(name: str, state: str, year: int) -> Setting | None:
    definition = DEFINITIONS[name]
    key = (Scope.FEDERAL.value if definition.scope is Scope.FEDERAL else state, name)
    if definition.standing:
        in_force = (values for since, values in _standing() if since <= year and key in values)
        return next((values[key] for values in in_force), None)
    return _year(year).get(key) if year in shipped_years() else None


@cache
def _standing() -> list[tuple[int, _Values]]:
    """The latest changes first."""
    changes = _load("standing.toml")
    return [(int(y), _values(changes[y], int(y))) for y in sorted(changes, reverse=True)]


@cache
def _year(year: int) -> _Values:
    return _values(_load(f"years/{year}.toml"))


def _load(name: str) -> dict[str, Any]:
    return tomllib.loads(_HERE.joinpath(name).read_text(encoding="utf-8"))


def _values(sections: dict[str, Any], since: int | None = None) -> _Values:
    values = {}
    for section, entries in sections.items():
        for name, entry in entries.items():
            definition = DEFINITIONS[name]
            if definition.standing != (since is not None):
                raise ValueError(f"{name} is in the wrong file: standing.toml has standing law.")
            value = definition.parse(entry["value"])
            values[section, name] = Setting(**entry | {"value": value, "since": since})
    return values
