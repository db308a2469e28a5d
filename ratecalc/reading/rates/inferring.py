"""Knowing the parts of a rates table by what they hold, where their labels are in other words."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, timedelta

from ratecalc.core.cells import Cell, address, as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.region import Region, is_date
from ratecalc.reading.result import Reading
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


def infer_period(reading: Reading, heading: Reading, top: Region, start: Field, end: Field) -> None:
    """Where one date's label is in other words: the only other date that makes whole months."""
    first, last = heading.value(start.key()), heading.value(end.key())
    lacking = [field for field in (start, end) if field.key() not in heading.figures]
    if len(lacking) != 1:
        return

    def fits(day: date | None) -> bool:
        since, until = first or day, last or day
        if not (isinstance(since, date) and isinstance(until, date)):
            return False
        in_a_year = timedelta(0) < until - since < timedelta(366)
        return in_a_year and since.day == (until + timedelta(1)).day == 1

    spots = [
        (row, column)
        for row in range(top.top, top.bottom)
        for column, cell in top.filled(row)
        if is_date(cell) and fits(parse_date(cell))
    ]
    if len(spots) == 1:
        heading.take(lacking[0], top.grid, *spots[0])
        reading.notes.append(
            f"On sheet “{top.grid.sheet}”, {address(*spots[0])} was inferred to be the "
            f"{lacking[0].label}."
        )


def note_unlabelled(reading: Reading, grid: Grid, fields: Iterable[Field]) -> None:
    if labels := listing((quoted(field.label) for field in fields), last="or"):
        note = f"Sheet “{grid.sheet}” has no row labelled {labels}, so that is not checked."
        if note not in reading.notes:
            reading.notes.append(note)
