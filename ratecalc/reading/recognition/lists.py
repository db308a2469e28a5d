"""The labels that run down the side of a table, or across its top, in their printed order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from ratecalc.core.cells import Cell
from ratecalc.core.fields import FIELDS, Field, Table
from ratecalc.core.keys import Key
from ratecalc.core.labels import Label, without_footnote
from ratecalc.reading.recognition.likeness import Vocabulary
from ratecalc.templates.added import STEPS
from ratecalc.templates.dimensions import BASIS, PERIOD

IGNORE = "ignore"
LABEL_LISTS: dict[str, "LabelList"] = {}
"""By their `place`, which mappings are stored under. Importing the readers fills it."""


@dataclass(frozen=True, eq=False)
class Expected:
    """One row or column that a template has."""

    name: str
    """A field's id, or a name such as 'total'."""
    label: Label
    keys: tuple[Key, ...] = ()
    """The figures that are read from it, less the basis or period of the table."""
    optional: bool = False
    """Some templates do without it, and nothing is lost."""
    hint: Label | None = None
    """For a line that counts as 0 or 1 where it is absent: what any wording of it must say."""
    holds: Callable[[Cell], object] | None = None
    """Tells its cells from others, where their unit cannot."""
    title: str = ""

    @property
    def field(self) -> Field | None:
        return FIELDS.get(self.name)

    def __str__(self) -> str:
        return self.title or self.label.text


def line(
    field: Field,
    *also: Field | Key,
    label: Label | None = None,
    hint: Label | None = None,
    holds: Callable[[Cell], object] | None = None,
) -> Expected:
    """A field's row or column, and the further figures that stand in it."""
    keys = _keys([field, *also])
    may_lack = field.absent is not None
    return Expected(field.id, label or field.printed, keys, may_lack, hint, holds, field.label)


def named(
    name: str,
    label: Label,
    keys: Iterable[Field | Key] = (),
    holds: Callable[[Cell], object] | None = None,
) -> Expected:
    """A row or column that is no one field's: a total, a category, a year."""
    return Expected(name, label, _keys(keys), holds=holds)


def optional(each: Expected | Field) -> Expected:
    return replace(line(each) if isinstance(each, Field) else each, optional=True)


def _keys(figures: Iterable[Field | Key]) -> tuple[Key, ...]:
    return tuple(each.key() if isinstance(each, Field) else each for each in figures)


class LabelList:
    def __init__(
        self,
        place: str,
        table: str,
        noun: Literal["row", "column", "table"],
        lines: Iterable[Expected | Field],
        *,
        headings: Sequence[str] = (),
        arithmetic: Sequence[type[Table]] = (),
        unsure: Iterable[Field | Key] = (),
        steps: Sequence[Field] = (),
    ) -> None:
        """
        headings: labels that belong here and are not read.
        arithmetic: the tables whose formulas a line that is not understood may be part of.
        unsure: figures that such a line may be another of, as a row may be another rating area.
        steps: where the Department may place a new line.
        """
        self.place, self.table, self.noun, self.steps = place, table, noun, steps
        self.lines = [line(each) if isinstance(each, Field) else each for each in lines]
        self.arithmetic = tuple(each.id for each in arithmetic)
        self.unsure = _keys([*unsure, *steps])
        self._headings = headings
        self.spelled_as = lru_cache(maxsize=512)(self._spelled_as)
        LABEL_LISTS[place] = self

    def _spelled_as(self, text: str) -> tuple[int, ...]:
        """The positions of the lines that are known to be printed so."""
        found = tuple(at for at, each in enumerate(self.lines) if each.label.matches(text))
        plain = without_footnote(text)
        return found if found or plain == text else self._spelled_as(plain)

    def position(self, name: str) -> int:
        return next(at for at, each in enumerate(self.lines) if each.name == name)

    def is_heading(self, text: str) -> bool:
        texts = {text, without_footnote(text)} if self._headings else ()
        return any(self._heading.matches(each) for each in texts)

    @cached_property
    def _heading(self) -> Label:
        return Label(*self._headings)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary([(str(each), *each.label.spellings) for each in self.lines])

    @cached_property
    def meanings(self) -> dict[str, str]:
        """All that the Department may say a label here is, each in words."""
        known = {each.name: str(each) for each in self.lines}
        return known | {step.id: STEPS[step] for step in self.steps} | {IGNORE: "To be ignored"}


def within(keys: Iterable[Key], members: tuple[str, ...]) -> tuple[Key, ...]:
    """The keys of a list's line in one of the tables that share the list."""
    return tuple(
        Key(key.field, members + key.members)
        if FIELDS[key.field].dimensions[:1] in ((BASIS,), (PERIOD,))
        else key
        for key in keys
    )
