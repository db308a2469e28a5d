"""Knowing a column of rates by what it holds, where its header is in other words."""

from collections.abc import Callable, Mapping

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.labels import Label
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.values import parse_number
from ratecalc.templates import vocabulary

_SAMPLE_ROWS = 120
_MOST_TOBACCO_LOAD = 1.51
_PREFERENCE = Label("No Preference", "Tobacco User...")
_HOLDS: dict[str, Callable[[Cell], object]] = {
    "plan": lambda cell: vocabulary.PLAN_ID.fullmatch(vocabulary.plan_id(cell)),
    "area": lambda cell: "area" in as_text(cell).lower() and vocabulary.rating_area(cell),
    "preference": _PREFERENCE.matches,
    "age": vocabulary.age_band,
}


def inferred_columns(grid: Grid, header_row: int, known: Mapping[str, int]) -> dict[str, int]:
    """Only where one column fits. Premiums must also stand where the template has them."""
    unknown = [column for column, _ in grid.texts(header_row) if column not in known.values()]
    # The row below the headers may be the template's instructions.
    rows = range(header_row + 2, min(header_row + _SAMPLE_ROWS, len(grid.rows)))
    cells = grid.shown_columns([*unknown, *known.values()], rows)
    filled = {column: set(cells[column]) - {""} for column in unknown}
    found = {}
    for name in _HOLDS.keys() - known.keys():
        least = 15 if name == "age" else 1
        fits = [c for c in unknown if len(filled[c]) >= least and all(map(_HOLDS[name], filled[c]))]
        if len(fits) == 1:
            found[name] = fits[0]
    columns = {**known, **found}
    if "age" in columns and "preference" in columns:
        places = {"rate": columns["age"] + 1, "tobacco_rate": columns["age"] + 2}
        new = {name: at for name, at in places.items() if name not in known and at in unknown}
        in_place = all((columns | new).get(name) == at for name, at in places.items())
        if len(new) == 1 and in_place and _are_premiums(*(cells[at] for at in places.values())):
            found |= new
    return found


def _are_premiums(rates: list[Cell], tobacco_rates: list[Cell]) -> bool:
    pairs = zip(map(parse_number, rates), map(parse_number, tobacco_rates), strict=True)
    loads = [tobacco / rate for rate, tobacco in pairs if rate and tobacco]
    return bool(loads) and all(1 <= load <= _MOST_TOBACCO_LOAD for load in loads)
