"""The catalogue of fields. Importing it registers every table."""

from ratecalc.core.discovery import import_all
from ratecalc.core.fields import FIELDS, TABLES, Field
from ratecalc.core.keys import Key
from ratecalc.templates.dimensions import BASIS, MANUAL

__all__ = ["FIELDS", "TABLES", "describe", "field_of", "qualifier", "table_name"]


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


# Last, because some of the modules use the functions above.
import_all(__name__)
