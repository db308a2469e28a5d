"""The catalogue of fields. Importing it registers every table."""

from collections.abc import Sequence

from ratecalc.core.discovery import import_all
from ratecalc.core.fields import FIELDS, TABLES, Field
from ratecalc.core.keys import Key
from ratecalc.core.wording import counted, listing
from ratecalc.templates.dimensions import BASIS, MANUAL

__all__ = ["FIELDS", "TABLES", "describe", "field_of", "qualifier", "table_name"]

_MOST_PLACES = 4


def field_of(key: Key) -> Field:
    return FIELDS[key.field]


def table_name(key: Key) -> str:
    field = field_of(key)
    if field.table.manual_name and field.row(key).get(BASIS) == MANUAL:
        return field.table.manual_name
    return field.table.name


def qualifier(key: Key) -> str:
    """Which figure of its field this is: 'plan 53789PA0100008, Rating Area 7'."""
    field = field_of(key)
    return ", ".join(
        dimension.show(member)
        for dimension, member in field.row(key).items()
        if not (dimension is BASIS and field.table.manual_name)
    )


def describe(key: Key) -> str:
    """A figure in the filers' words: 'Table 5, Projected Paid to Allowed Ratio'."""
    which = qualifier(key)
    return f"{table_name(key)}, {field_of(key).label}" + (f" ({which})" if which else "")


def same_elsewhere(first: Key, others: Sequence[Key]) -> str:
    """A sentence that names a few other figures, by what tells each from the first."""

    def place(key: Key) -> str:
        if table_name(key) != table_name(first):
            return describe(key)
        label = field_of(key).label
        if key.field != first.field:
            return f"{label} ({qualifier(key)})".removesuffix(" ()")
        return qualifier(key) or label

    places = [place(key) for key in others]
    # Names that hold commas are parted by semicolons.
    if any("," in each for each in places):
        more = [f"and {len(places) - _MOST_PLACES:,} more"] * (len(places) > _MOST_PLACES)
        named = "; ".join([*places[:_MOST_PLACES], *more])
    else:
        named = listing(places, _MOST_PLACES)
    return f"The same holds in {counted(len(places), 'other place')}: {named}."


# Last, because some of the modules use the functions above.
import_all(__name__)
