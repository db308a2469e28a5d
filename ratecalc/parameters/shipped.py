"""The values that come with the product: one file in `years/` for each plan year."""

import tomllib
from functools import cache
from importlib.resources import files

from ratecalc.parameters.catalogue import DEFINITIONS
from ratecalc.parameters.definition import Scope
from ratecalc.parameters.values import Setting

_YEARS = files(__package__) / "years"


@cache
def shipped_years() -> tuple[int, ...]:
    names = (file.name for file in _YEARS.iterdir() if file.name.endswith(".toml"))
    return tuple(sorted(int(name.removesuffix(".toml")) for name in names))


def shipped(name: str, state: str, year: int) -> Setting | None:
    if year not in shipped_years():
        return None
    section = Scope.FEDERAL.value if DEFINITIONS[name].scope is Scope.FEDERAL else state
    return _year(year).get((section, name))


@cache
def _year(year: int) -> dict[tuple[str, str], Setting]:
    sections = tomllib.loads((_YEARS / f"{year}.toml").read_text(encoding="utf-8"))
    return {
        (section, name): Setting(**entry | {"value": DEFINITIONS[name].parse(entry["value"])})
        for section, entries in sections.items()
        for name, entry in entries.items()
    }
