"""Required documents, and the memorandum's parts."""

from ratecalc.core.figures import Source
from ratecalc.reading import kinds
from ratecalc.reading.result import Reading
from ratecalc.templates.urrt import Heading, Plans
from tests.support.engine.edits import add, put, without
from tests.support.engine.rule_cases import KHPC, KHPE, NO_CELL, UPMC, fails, not_run, passes

CHANGE = Plans.change.key("62560PA0030003")
MEMORANDUM = "memorandum.pdf"


def reword(old, new):
    def edit(readings):
        (memorandum,) = (each for each in readings if each.kind == kinds.MEMORANDUM)
        assert any(old in page for page in memorandum.pages), f"the memorandum has no {old!r}"
        memorandum.pages = [page.replace(old, new) for page in memorandum.pages]

    return edit


CASES = [
    passes("docs.missing", KHPC),
    fails("docs.missing", KHPE, at=NO_CELL, says="federal Rates Table"),
    fails("docs.missing", KHPC, without(kinds.MEMORANDUM), at=NO_CELL, says="memorandum"),
    fails(
        "docs.missing",
        UPMC,
        put(CHANGE, 0.16),
        at=CHANGE,
        says="Part II",
        replays=["upmc-2019 round 1 #7"],
    ),
    passes("docs.missing", UPMC, put(CHANGE, 0.16), add(Reading("part-ii.pdf", kinds.PART_II))),
    fails(
        "docs.missing",
        KHPE,
        add(Reading("rates.xls", kinds.RATES, error="It has no rates.")),
        at=Source("rates.xls"),
        says="It has no rates.",
    ),
    not_run("docs.missing", KHPE, put(Heading.state.key(), "GA"), says="Pennsylvania"),
    *(passes("docs.certification", sample) for sample in (KHPC, KHPE, UPMC)),
    fails(
        "docs.certification",
        KHPC,
        reword("and not the morbidity", "and the morbidity"),
        at=Source.on_page(MEMORANDUM, 2),
        says="area factors",
        replays=["khpc-2020 round 1 #25"],
    ),
    fails(
        "docs.certification",
        KHPC,
        reword("3. Credibility of Data", ""),
        at=Source(MEMORANDUM),
        says="on credibility.",
    ),
    not_run("docs.certification", KHPC, without(kinds.MEMORANDUM), says="memorandum"),
]
