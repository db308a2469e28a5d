"""Which figures read from print are borne out, by arithmetic or by another document."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ratecalc.core.algebra.terms import evaluate
from ratecalc.core.fields import Field, Table
from ratecalc.core.figures import Figure, Figures
from ratecalc.core.keys import Key
from ratecalc.development.borne_out import factors_borne_out, usual_dates, words_borne_out
from ratecalc.development.graph import Development
from ratecalc.development.judging import Check, run_checks
from ratecalc.development.relation import ARITHMETIC
from ratecalc.reading.result import Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import BASIS, PERIOD, PLAN, TOTAL
from ratecalc.templates.urrt import PlanClaims, PlanRates, Plans
from ratecalc.templates.urrt_legacy import LegacyClaims, LegacyPlans

_GARBLED = 0.25
"""In a table where this share of the formulas fail, the others may hold by accident."""
_SLIP = 0.05
"""A check bears a figure out only if it would fail were the figure off by this share."""
_MANY_ROWS, _ANOTHER_SIZE = 6, 5
_PLANS_IN_COLUMNS = Plans, PlanClaims, PlanRates, LegacyPlans, LegacyClaims

Block = tuple[type[Table], str]
"""A table, and which of its actual and manual, or past and projected, halves."""


class Verdicts(NamedTuple):
    confirmed: set[Key]
    contradicted: set[Key]
    """Not confirmed, and either no value or part of arithmetic that does not close."""
    lost: frozenset[Field] = frozenset()
    """Lines that were not found, and for want of which a check fails."""


def block_of(key: Key) -> Block:
    field = field_of(key)
    row = field.row(key)
    is_split = field.table.manual_name or PERIOD in row
    return field.table, (row.get(BASIS) or row.get(PERIOD) or "") if is_split else ""


def verdicts(readings: Sequence[Reading], settled: Collection[Key] = ()) -> Verdicts:
    """On the printed figures among these. `settled` are those that a reviewer has checked."""
    owners = {key: reading for reading in readings for key in reading.figures}
    development = Development(Figures(owners[key].figures[key] for key in owners))
    printed = {key for key, reading in owners.items() if reading.printed or reading.scanned}
    scanned = {key for key in printed if _is_scanned(owners[key], owners[key].figures[key])}
    checks = [(c, development.stated_cells(c.key, c.term)) for c in run_checks(development, 0.0)]
    garbled = _garbled(check for check, _ in checks if check.key in printed)
    confirmed, failing = set(settled), set[Key]()
    for check, cells in checks:
        if not check.judgement.holds:
            failing |= cells if _is_suspect(check, settled) else set()
            continue
        if check.judgement.filed == 0:
            continue  # a workbook printed without calculating closes at zero throughout
        in_one_document = len({id(owners[key]) for key in cells}) == 1
        if len(cells) < 2 or (in_one_document and not garbled.isdisjoint(map(block_of, cells))):
            continue
        open_ = (cells & printed) - confirmed
        confirmed |= {key for key in open_ if _would_show(development, check, key, key in scanned)}
    for check, cells in checks:
        # Each figure may be borne out elsewhere and still stand in the wrong row here.
        if _is_suspect(check, settled) and cells <= confirmed:
            open_ = (cells & printed).difference(settled)
            confirmed -= {check.key} if check.key in open_ else open_
    confirmed -= _out_of_line(development.figures, checks, owners).difference(settled) & printed
    proven = confirmed - failing | set(settled)
    closed = set(map(block_of, confirmed)) - set(map(block_of, failing))
    holding = [check for check, _ in checks if check.judgement.holds]
    confirmed |= set(_empty_cells(development, holding, closed, printed - scanned - confirmed))
    for check, cells in checks:
        # A zero is right where it follows from figures that are.
        is_zero = check.judgement.holds and check.judgement.filed == 0
        if is_zero and len(cells) > 1 and (cells & printed) - confirmed == {check.key}:
            confirmed.add(check.key)
    lost, read = set[Field](), {field_of(key) for key in owners}
    tables = {field_of(key).table for key in printed}
    for check, cells in checks:
        # A tie that fails would accuse, so it may rest on nothing that print could have lost.
        is_tie = check.relation.rule != ARITHMETIC
        if is_tie and not check.judgement.holds and not cells.isdisjoint(printed):
            confirmed -= ((cells & printed) - proven) | (_summed(cells & printed) - {*settled})
            if _is_of_another_size(check):
                confirmed -= (cells & printed).difference(settled)
            lost |= {each for each in check.relation.involved - read if each.table in tables}
    confirmed |= set(factors_borne_out(development.figures, readings))
    confirmed |= set(words_borne_out(development.figures, owners, confirmed, scanned))
    confirmed |= set(usual_dates(development.figures, confirmed))
    unsound = (
        key
        for key in printed - confirmed
        if key in failing or owners[key].figures[key].problem or block_of(key) in garbled
    )
    return Verdicts(confirmed & printed, set(unsound), frozenset(lost))


def _is_suspect(check: Check, settled: Collection[Key]) -> bool:
    """Arithmetic that does not close, on a result that no one has compared with the page."""
    fails = check.relation.rule == ARITHMETIC and not check.judgement.holds
    return fails and check.key not in settled


def _out_of_line(
    figures: Figures, checks: list[tuple[Check, set[Key]]], owners: dict[Key, Reading]
) -> set[Key]:
    """Where a plan has lost its column, the next may stand in its place, and close there too."""
    plans: dict[Block, dict[str, set[Key]]] = defaultdict(lambda: defaultdict(set))
    for figure in figures:
        field = field_of(figure.key)
        plan = field.row(figure.key).get(PLAN, TOTAL)
        if plan != TOTAL and field.table in _PLANS_IN_COLUMNS and not figure.blank:
            plans[block_of(figure.key)][plan].add(figure.key)
    every = {plan for own in plans.values() for plan in own}
    adrift = {block: own for block, own in plans.items() if own.keys() != every}
    keys = {key for own in adrift.values() for cells in own.values() for key in cells}
    for check, cells in checks:
        if check.judgement.holds and len({id(owners[key]) for key in cells}) > 1:
            keys -= cells
    return keys


def _is_of_another_size(check: Check) -> bool:
    """A total read for its PMPM closes too, since each line is as many times too large."""
    low, high = sorted((abs(check.judgement.filed), abs(check.judgement.expected)))
    return high > _ANOTHER_SIZE * low


def _summed(cells: set[Key]) -> set[Key]:
    """The months of a year, say: one of them may be missing, or off by less than its row shows."""
    rows = Counter(key.field for key in cells)
    return {key for key in cells if rows[key.field] >= _MANY_ROWS}


def _is_scanned(reading: Reading, figure: Figure) -> bool:
    return bool(reading.scanned) and figure.source.page in (*reading.scanned, None)


def _empty_cells(
    development: Development, holding: list[Check], closed: set[Block], keys: set[Key]
) -> Iterator[Key]:
    """Those that are blank, or print what a blank means, in a table that closes."""
    at_zero = Counter[Block]()
    for check in holding:
        at_zero[block_of(check.key)] += 1 if check.judgement.filed == 0 else -1
    for key in keys:
        figure, block = development.figures.get(key), block_of(key)
        is_empty = figure and figure.value is not None and figure.value == field_of(key).blank
        if figure and is_empty and block in closed and at_zero[block] <= 0:
            # A result that print has lost looks blank too.
            step = development.step(key) if figure.blank else None
            if not step or development.value_of(step.term) in (figure.value, None):
                yield key


def _garbled(checks: Iterator[Check]) -> set[Block]:
    tried, failed = Counter[Block](), Counter[Block]()
    for check in checks:
        if check.relation.rule == ARITHMETIC:
            tried[block_of(check.key)] += 1
            failed[block_of(check.key)] += not check.judgement.holds
    return {block for block, count in failed.items() if count > max(_GARBLED * tried[block], 1)}


def _would_show(development: Development, check: Check, key: Key, is_scanned: bool) -> bool:
    """Whether the check would fail if this figure were misread: in a scan, by its last digit."""
    figure = development.figures.get(key)
    if figure is None or not isinstance(figure.value, float):
        return False
    value, allowed = figure.value, check.judgement.allowed
    digit = 2 * (figure.precision or field_of(key).unit.usual_precision or 0.5)
    slip = digit if is_scanned else max(5 * digit, _SLIP * abs(value or check.judgement.filed))
    for wrong in (value - slip, value + slip):

        def lookup(each: Key, wrong: float = wrong) -> float:
            if each == key:
                return wrong
            step = development.step(each) if development.figures.number(each) is None else None
            return evaluate(step.term, lookup) if step else development.filed(each)

        try:
            gap = lookup(check.key) - evaluate(check.term, lookup)
        except ArithmeticError:
            continue
        if allowed.low <= check.judgement.expected + gap <= allowed.high:
            return False
    return True
