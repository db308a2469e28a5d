"""The PA Actuarial Memorandum Rate Exhibits."""

from collections.abc import Callable
from functools import partial

from ratecalc.core.wording import listing
from ratecalc.reading.exhibits import data, development, factors, plans, summary
from ratecalc.reading.exhibits.layout import find_tables, has_signatures, table_name
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.region import Region, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_pairs
from ratecalc.templates import TABLES
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL
from ratecalc.templates.pa_data import T0

# Each reads one table, and says whether it found the table's headers.
_READERS: dict[str, Callable[[Reading, Region], bool]] = {
    "0": data.read_identity,
    "1": data.read_members,
    "2": partial(data.read_experience, basis=EXPERIENCE),
    "2b": partial(data.read_experience, basis=MANUAL),
    "3": partial(data.read_trend, basis=EXPERIENCE),
    "3b": partial(data.read_trend, basis=MANUAL),
    "4": partial(data.read_history, basis=EXPERIENCE),
    "4b": partial(data.read_history, basis=MANUAL),
    "5": development.read_index_rate,
    "5a": development.read_quarters,
    "6": development.read_retention,
    "7": development.read_normalization,
    "8": development.read_components,
    "9": development.read_year_over_year,
    "10": plans.read_plan_rates,
    "11": plans.read_age_21_rates,
    "12": factors.read_ages,
    "13": factors.read_areas,
    "14": factors.read_networks,
    "15": summary.read_rate_change,
}
_NOT_IN_EVERY_FILING = {"2b", "3b", "4b", "5a", "15"}


def recognizes(content: Content) -> bool:
    # One title alone may be a table that an issuer pasted into its own exhibit.
    tables = find_tables(content.grids)
    if len(tables) > 1 and {"0", "5", "10"} & set(tables):
        return True
    return has_signatures(content.grids)


def read(content: Content, reading: Reading) -> None:
    tables = find_tables(content.grids, reading)
    if tables and "0" not in tables:
        read_pairs(reading, Region.of(next(iter(tables.values()))[0].grid), T0.all)
    for number, read_table in _READERS.items():
        name = table_name(number)
        regions = tables.get(number, [])
        if number == "11":
            regions = plans.for_market(reading, regions)
        elif len(regions) > 1:
            regions = _one_of(name, regions)
        understood = [read_table(reading, region) for region in regions]
        if regions or number not in _NOT_IN_EVERY_FILING:
            reading.expect(name, any(understood))
        if regions and not any(understood):
            _doubt_table(reading, number, regions[0])
    summary.read_continuance_tables(reading, content.grids)


def _doubt_table(reading: Reading, number: str, table: Region) -> None:
    """It has its title, but not its headers. A table that was left empty is only missing."""
    rows = range(table.top + 1, table.bottom)
    if any(is_figure(cell) for row in rows for _, cell in table.filled(row)):
        fields = TABLES[f"pa.t{number.removesuffix('b')}"].all
        basis = {"2": EXPERIENCE, "3": EXPERIENCE, "4": EXPERIENCE}.get(number)
        members = (MANUAL,) if number.endswith("b") else (basis,) if basis else ()
        reading.doubt(
            source_of(table.grid, table.top, table.left),
            f"The headers of {table_name(number)} were not understood.",
            (field.key(*members) for field in fields),
        )


def _one_of(name: str, regions: list[Region]) -> list[Region]:
    shown = [region for region in regions if not region.grid.hidden] or regions
    if len(shown) > 1:
        places = listing(f"“{region.grid.sheet}” row {region.top + 1}" for region in shown)
        raise UnreadableFile(f"{name} appears at {places}. Keep the one that counts.")
    return shown
