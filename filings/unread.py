"""The lines of a printed template that were not read, which a person may type in."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product

from ratecalc.core.fields import Dimension, Table
from ratecalc.core.keys import Key
from ratecalc.reading import kinds
from ratecalc.templates import (
    TABLES,
    field_of,
    letter,
    pa_data,
    pa_development,
    pa_plans,
    pa_summary,
    urrt,
    urrt_legacy,
)
from ratecalc.templates.dimensions import (
    AREA,
    BASIS,
    CATEGORIES,
    CATEGORY,
    CURRENT,
    EXPERIENCE,
    MANUAL,
    PLAN,
    PRIOR,
    QUARTER,
    TOTAL,
    YEAR,
)

NOT_READ = "not read"
"""Stands for what was read, in the check of a figure that was typed in."""
_DECLARED_IN = {
    kinds.COVER_LETTER: (letter,),
    kinds.URRT: (urrt, urrt_legacy),
    kinds.PA_EXHIBITS: (pa_data, pa_development, pa_plans, pa_summary),
}
_ALWAYS = {CATEGORY: tuple(CATEGORIES), YEAR: (PRIOR, CURRENT), BASIS: (EXPERIENCE, MANUAL)}
_SHARED = (PLAN, AREA, QUARTER)
"""Their members are the same in every table."""


def first_within(printed: str, first: int, last: int) -> int:
    """The first of these pages or lines that 'pages 2 to 9 and page 12' holds, or 0."""
    for start, end in re.findall(r"(\d+)(?: to (\d+))?", printed):
        if int(start) <= last and first <= int(end or start):
            return max(first, int(start))
    return 0


def tables_of(kind: str) -> list[type[Table]]:
    modules = [module.__name__ for module in _DECLARED_IN.get(kind, ())]
    return [table for name in modules for table in TABLES.values() if table.__module__ == name]


def unread_keys(table: type[Table], read: Collection[Key]) -> Iterator[Key]:
    """For the plans, areas and other rows that are known. `read` are the keys of the whole file."""
    members: dict[Dimension, dict[str, None]] = defaultdict(dict)
    for dimension, fixed in _ALWAYS.items():
        members[dimension] = dict.fromkeys(fixed)
    for key in read:
        field = field_of(key)
        for dimension, member in field.row(key).items():
            if field.table is table or (dimension in _SHARED and member != TOTAL):
                members[dimension][member] = None
    for field in table.all:
        for row in product(*(sorted(members[each]) for each in field.dimensions)):
            if (key := field.key(*row)) not in read:
                yield key


def left_unread(typed: Collection[Key], read: Collection[Key]) -> Iterator[tuple[Key, ...]]:
    """By table, the rest of each row or table that is known only from what was typed in.

    Rules would take those figures for empty, and hold that against the issuer.
    """
    rows = {(field_of(key).table, key.members) for key in read}
    tables, known = {table for table, _ in rows}, {*read, *typed}
    begun = {(field_of(key).table, key.members) for key in typed} - rows
    for table in sorted({table for table, _ in begun}, key=lambda each: each.id):
        keys = unread_keys(table, known)
        if rest := tuple(k for k in keys if table not in tables or (table, k.members) in begun):
            yield rest
