"""Changes in the cost sharing of plans that both submissions offer, benefit by benefit."""

from collections.abc import Iterator

from ratecalc.comparison.figures import FigureChange
from ratecalc.core.figures import Figures
from ratecalc.core.keys import member
from ratecalc.rating.schedules import LIMIT, TIER_1, LineId, Schedule, ScheduleLine, schedule
from ratecalc.templates.benefits import PackedCharges, VariantCharges


def compare_charges(old: Figures, new: Figures) -> Iterator[FigureChange]:
    """As changed figures, so that they are shown, exported and disclosed like any other."""
    for row in new.rows(PackedCharges.row):
        before, after = schedule(old, *row), schedule(new, *row)
        if not (before and after) or before.terms == after.terms:
            continue
        for id, line in (before.lines | after.lines).items():
            for part in (0, 1):
                was, now = (_said(each, id, part) for each in (before, after))
                if was != now and not _is_figure(line, part, was, now):
                    yield FigureChange(
                        VariantCharges.charge.key(*row, member(line.label(part))),
                        was,
                        now,
                        before.cell(id, part) if id in before.lines else None,
                        after.cell(id, part) if id in after.lines else None,
                    )


def _said(row: Schedule, line: LineId, part: int) -> str | None:
    return row.terms.get(line, ("", ""))[part] or None


def _is_figure(line: ScheduleLine, part: int, was: str | None, now: str | None) -> bool:
    """First-tier limits are figures of their own, but for the amount of each family member."""
    groups = {(text or "").rpartition("| ")[2].removesuffix(" per group") for text in (was, now)}
    return line.kind == LIMIT and line.tier == TIER_1 and (not part or len(groups) > 1)
