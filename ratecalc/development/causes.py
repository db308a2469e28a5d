"""Root-cause analysis: grouping failed checks so that one mistake gives one finding.

1. Find wrong cells. A cell is the root cause of the failed checks that use it if one corrected
   value would pass every check that uses it, including those that pass now.
2. Merge failures of the same formula in different plans, months or areas.
3. Merge a failed tie into an earlier one whose correction would also make it pass.
4. Give one cause to the remaining failures that a single correction would settle.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from ratecalc.core.algebra.interval import Interval
from ratecalc.core.algebra.terms import SUBTRACT, Node, evaluate, inputs
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development, attempt, required
from ratecalc.development.judging import Check
from ratecalc.development.relation import ARITHMETIC
from ratecalc.templates import field_of, table_name
from ratecalc.templates.dimensions import PLAN, TOTAL

# Past this many failures a filing has a systematic fault, not a wrong cell.
_MOST_FAILURES_TRACED = 400
# The share by which the effect of a correction may be off, since it starts from rounded figures.
_SHIFT_ROUNDING = 0.1


@dataclass
class Discrepancy:
    """The failures of one rule that have one cause."""

    rule: str
    key: Key
    """The disputed figure."""
    filed: float
    expected: float
    checks: list[Check]
    cause: Key
    rivals: list[Key] = field(default_factory=list)
    """Alternative root causes: an error in any of these would explain the same failures."""
    following: list[Check] = field(default_factory=list)
    """Downstream checks that fail because of this discrepancy."""
    alike: list["Discrepancy"] = field(default_factory=list)
    """The same fault in other plans, months or areas."""

    @property
    def disputed(self) -> set[Key]:
        """Every figure that this discrepancy calls into question."""
        # Where two cells disagree and no third check decides, either may be the wrong one.
        pairs = [*self.following, *(self.checks if len(self.checks) == 1 else ())]
        keys = {self.key, *(check.key for check in self.following)}
        keys |= {check.term for check in pairs if isinstance(check.term, Key)}
        return keys.union(*(each.disputed for each in self.alike))


def discrepancies(development: Development, checks: list[Check]) -> list[Discrepancy]:
    failures = [check for check in checks if not check.judgement.holds]
    found: list[Discrepancy] = []
    if 1 < len(failures) <= _MOST_FAILURES_TRACED:
        found, failures = _trace_wrong_cells(development, checks, failures)
    for check in failures:
        filed, expected, _ = check.judgement
        found.append(
            Discrepancy(check.relation.rule, check.key, filed, expected, [check], check.key)
        )
    found = _merge_by_table(_merge_downstream(development, _merge_rows(found)))
    _share_causes(found)
    return found


def _trace_wrong_cells(
    development: Development, checks: list[Check], failures: list[Check]
) -> tuple[list[Discrepancy], list[Check]]:
    checks_using: dict[Key, list[Check]] = defaultdict(list)
    for check in checks:
        for key in development.stated_cells(check.key, check.term):
            checks_using[key].append(check)
    remaining = {id(check): check for check in failures}
    subjects = {check.key for check in failures}

    def failing(key: Key) -> list[Check]:
        return [check for check in checks_using[key] if id(check) in remaining]

    candidates = [key for key in checks_using if len(failing(key)) > 1]
    candidates.sort(key=lambda key: (-len(failing(key)), key not in subjects, key))
    found = []
    for key in candidates:
        explained = failing(key)
        value = (
            _corrected_value(development, key, checks_using[key]) if len(explained) > 1 else None
        )
        if value is None:
            continue
        rivals = [
            other
            for other in candidates
            if key not in subjects
            and other != key
            and list(map(id, failing(other))) == list(map(id, explained))
            and _corrected_value(development, other, checks_using[other]) is not None
        ]
        by_rule: dict[str, list[Check]] = defaultdict(list)
        for check in sorted(explained, key=lambda check: check.key != key):
            by_rule[check.relation.rule].append(remaining.pop(id(check)))
        filed = development.filed(key)
        for rule, group in by_rule.items():
            expected = group[0].judgement.expected if group[0].key == key else value
            found.append(Discrepancy(rule, key, filed, expected, group, key, rivals))
    return found, list(remaining.values())


def _corrected_value(development: Development, key: Key, checks: list[Check]) -> float | None:
    """A value of this figure that passes all these checks, or None where there is none."""
    ranges: list[Interval] = []
    for check in sorted(checks, key=lambda check: check.judgement.holds):
        holds = check.judgement.holds
        if holds and _holds_at(development, key, check, _middle_of_narrowest(ranges)):
            continue
        if solved := _solve(development, key, check):
            ranges.append(solved)
        elif not holds:
            return None
    overlap = max(each.low for each in ranges) <= min(each.high for each in ranges)
    if not overlap:
        return None
    # Prefer the exact value of a cell that restates this figure to a solved one.
    repeats = (
        development.filed(check.key if check.term == key else check.term)
        for check in checks
        if isinstance(check.term, Key) and key in (check.key, check.term)
    )
    return next(repeats, _rounded(key, _middle_of_narrowest(ranges), ranges))


def _rounded(key: Key, value: float, ranges: list[Interval]) -> float:
    """Round to the field's usual decimals, unless the rounded value would fail a check."""
    short = round(value, field_of(key).unit.decimals)
    return short if all(each.low <= short <= each.high for each in ranges) else value


def _middle_of_narrowest(ranges: list[Interval]) -> float:
    return min(ranges, key=lambda each: each.radius).middle


def _residual(development: Development, key: Key, check: Check, value: float) -> float:
    """By how much a check is off when one figure has this value. Raises ArithmeticError."""

    def lookup(other: Key) -> float:
        if other == key:
            return value
        step = development.step(other) if development.figures.number(other) is None else None
        return evaluate(step.term, lookup) if step else development.filed(other)

    return lookup(check.key) - evaluate(check.term, lookup)


def _holds_at(development: Development, key: Key, check: Check, value: float) -> bool:
    try:
        return abs(_residual(development, key, check, value)) <= check.judgement.allowed.radius
    except ArithmeticError:
        return False


def _solve(development: Development, key: Key, check: Check) -> Interval | None:
    """The values of one figure at which a check holds, by the secant method."""
    residual = partial(_residual, development, key, check)
    value = development.filed(key)
    try:
        for _ in range(6):
            step = abs(value) * 1e-3 or 1e-3
            slope = (residual(value + step) - residual(value)) / step
            value -= residual(value) / slope
    except ArithmeticError:
        return None
    if not _holds_at(development, key, check, value):
        return None
    return Interval.around(value, check.judgement.allowed.radius / abs(slope))


def _merge_rows(found: list[Discrepancy]) -> list[Discrepancy]:
    """Merge the failures of one relation in different rows."""
    groups: dict[object, list[Discrepancy]] = defaultdict(list)
    for each in found:
        groups[each.rule, each.key.field, each.checks[0].relation].append(each)
    for first, *others in groups.values():
        first.alike = others
    return [group[0] for group in groups.values()]


def _merge_downstream(development: Development, found: list[Discrepancy]) -> list[Discrepancy]:
    """Merge each failed tie into the upstream one that causes it.

    Two documents that differ at one step of the development differ at every later step too.
    """
    upstream = {id(each): _upstream(development, each) for each in found}
    ordered = sorted(found, key=lambda each: len(upstream[id(each)]))
    merged: set[int] = set()
    for at, later in enumerate(ordered):
        if later.rule == ARITHMETIC:
            continue
        unmerged = [each for each in ordered[:at] if id(each) not in merged]
        earlier = _upstream_cause(development, later, unmerged, upstream[id(later)])
        if earlier is None:
            continue
        later.cause = earlier.cause
        if not later.checks[0].relation.stands_alone and later.rule == earlier.rule:
            earlier.following += [c for each in (later, *later.alike) for c in each.checks]
            merged.add(id(later))
    return [each for each in found if id(each) not in merged]


def _merge_by_table(found: list[Discrepancy]) -> list[Discrepancy]:
    """Merge the failures in one table that have the same upstream cause."""
    kept: dict[object, Discrepancy] = {}
    for each in found:
        relation = each.checks[0].relation
        follows = each.cause != each.key and not relation.stands_alone
        first = kept.setdefault(
            (each.rule, each.cause, table_name(each.key)) if follows else id(each), each
        )
        if first is not each:
            first.following += [c for one in (each, *each.alike) for c in one.checks]
            first.following += each.following
    return list(kept.values())


def _share_causes(found: list[Discrepancy]) -> None:
    first_on: dict[object, Discrepancy] = {}
    for each in found:
        for grouping_key in _grouping_keys(each):
            old, new = each.cause, first_on.setdefault(grouping_key, each).cause
            for other in found:
                if other.cause == old:
                    other.cause = new


def _grouping_keys(found: Discrepancy) -> Iterator[object]:
    """Keys to group by: one correction settles all the discrepancies that share one."""
    check = found.checks[0]
    if found.rule != ARITHMETIC:
        # One input may fail two ties while its own workbook's arithmetic holds.
        yield from sorted(found.disputed)
        if check.relation.matter:
            yield check.relation.matter, table_name(check.key)
    elif field_of(found.key).row(found.key).get(PLAN) == TOTAL:
        # A plan is left out of the table, or out of its totals.
        yield TOTAL, table_name(found.key)


def _upstream(development: Development, discrepancy: Discrepancy) -> set[Key]:
    checks = [each.checks[0] for each in (discrepancy, *discrepancy.alike)]
    return development.upstream(*(key for c in checks for key in (c.key, *inputs(c.term))))


def _upstream_cause(
    development: Development, later: Discrepancy, earlier: list[Discrepancy], upstream: set[Key]
) -> Discrepancy | None:
    """The upstream tie whose correction, alone or with the others', makes this one pass."""
    corrections = [
        (each, corrected)
        for each in earlier
        if each.rule != ARITHMETIC
        and (corrected := _correction(development, each, upstream - {later.key}))
    ]
    if len(corrections) > 1:
        together = {key: value for _, corrected in corrections for key, value in corrected.items()}
        corrections.append((corrections[0][0], together))
    checks = [each.checks[0] for each in (later, *later.alike)]
    return next(
        (each for each, corrected in corrections if _passes_after(development, corrected, checks)),
        None,
    )


def _correction(development: Development, found: Discrepancy, among: set[Key]) -> dict[Key, float]:
    """New values, for figures in `among`, that make the two sides of the tie agree."""
    corrected = {}
    for each in (found, *found.alike):
        check = each.checks[0]
        if each.key in among:
            corrected[each.key] = each.expected
            continue
        side = next((key for key in inputs(check.term) if key in among), None)
        if side and (solved := _solve(development, side, check)):
            corrected[side] = solved.middle
    return corrected


def _passes_after(
    development: Development, corrected: dict[Key, float], checks: list[Check]
) -> bool:
    before = development.recomputer({key: development.filed(key) for key in corrected})
    after = development.recomputer(corrected)
    for check in checks:
        gaps = [
            attempt(Node(SUBTRACT, (check.key, check.term)), partial(required, values))
            for values in (before, after)
        ]
        if None in gaps:
            return False
        filed, _, allowed = check.judgement
        # The correction is itself a rounded figure, so the shift that it makes is not exact.
        shift = gaps[1] - gaps[0]
        if allowed.gap(Interval.around(filed + shift, abs(shift) * _SHIFT_ROUNDING)):
            return False
    return True
