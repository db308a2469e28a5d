"""Each rule is tested by breaking a real filing in one place.

Any module of `tests/ratecalc/rules/cases/` may list `CASES`:

    CASES = [
        passes("tie.index-rate", KHPC),
        fails("tie.index-rate", KHPC, put(key, 444.18), at=key, replays=["khpc-2020 round 1 #4"]),
    ]
"""

import csv
from dataclasses import dataclass

from ratecalc.core.discovery import import_all
from ratecalc.core.keys import Key
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.parameters import Parameters
from ratecalc.reading import kinds
from ratecalc.rules import RULES
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Severity
from tests.support.engine.edits import edited, put
from tests.support.files.folders import ROOT

KHPC, KHPE = "khpc-2020", "khpe-2024"
UPMC_INITIAL, UPMC = "upmc-2019-initial", "upmc-2019-revised"
CATASTROPHIC, BRONZE = "53789PA0100004", "53789PA0100008"
"""The two plans of khpc-2020."""
UPMC_PLAN = "62560PA0030003"
NO_CELL = "no cell"
"""For a finding about something that is absent, such as a document."""


@dataclass(frozen=True)
class Case:
    rule: str
    sample: object
    """A sample's name, or a folder's path."""
    edits: tuple
    status: str
    at: object = None
    """The first cell of a finding: a figure's key, `(file, cell)`, a Source, a `rate_cell`
    or NO_CELL."""
    says: str = ""
    """Words that the finding's message, or the reason for not running, must hold."""
    severity: Severity | None = None
    replays: tuple = ()
    """Rows of tests/data/objections.csv, as 'khpc-2020 round 1 #4'."""
    parameters: Parameters | None = None
    prior: object = None
    """A function that gives last year's PriorFiling."""
    name: str = ""

    def __str__(self):
        place = "" if callable(self.at) else self.at
        detail = self.name or ", ".join(self.replays) or place or self.says
        sample = getattr(self.sample, "name", self.sample)
        return " ".join(map(str, filter(None, (self.rule, self.status, sample, detail))))

    def review(self):
        bundle = Bundle(edited(self.sample, *self.edits))
        prior: PriorFiling | None = self.prior() if self.prior else None
        return Review(bundle, self.parameters or Parameters(), prior)

    def verify(self):
        review = self.review()
        outcome = RULES[self.rule].run(review)
        told = [(f.cells[:1], f.severity, f.message) for f in outcome.findings] or outcome.not_run
        if self.status == "passes":
            assert outcome.status in ("passed", "partly_run"), told
        elif self.status == "not run":
            assert not outcome.findings, told
            assert any(self.says in reason for reason in outcome.not_run), told
        else:
            assert any(self._is_met_by(review, finding) for finding in outcome.findings), told

    def _is_met_by(self, review, finding):
        first = finding.cells[0] if finding.cells else None
        if isinstance(self.at, Key):
            is_there = [first] == review.figures.sources([self.at])
        elif callable(self.at):
            is_there = first == self.at(review.bundle)
        elif first is None:
            is_there = self.at == NO_CELL
        else:
            is_there = self.at in (first, (first.file, first.cell))
        is_as_grave = self.severity in (None, finding.severity)
        return is_there and is_as_grave and self.says in f"{finding.message} {finding.impact}"


def rate_cell(kind=kinds.RATES, tobacco=False, **where):
    """The cell of the first rate that matches, as in `rate_cell(area=6, age="21")`."""

    def find(bundle):
        table = bundle.rates if kind == kinds.RATES else bundle.pa_rates
        rates = table.frame.itertuples()
        rate = next(r for r in rates if all(getattr(r, k) == v for k, v in where.items()))
        return table.source(rate, tobacco=tobacco)

    return find


def passes(rule, sample, *edits, **details):
    """The rule runs, at least in part, and raises nothing."""
    return Case(rule, sample, edits, "passes", **details)


def fails(rule, sample, *edits, at, **details):
    return Case(rule, sample, edits, "fails", at, **details)


def mistyped(rule, sample, key, value, **details):
    """A wrong value in one cell is raised at that very cell."""
    return fails(rule, sample, put(key, value), at=key, **details)


def not_run(rule, sample, *edits, says, **details):
    """The rule raises nothing, and gives this reason for not running in whole or in part."""
    return Case(rule, sample, edits, "not run", says=says, **details)


def all_cases():
    modules = import_all("tests.ratecalc.rules.cases")
    return [case for module in modules for case in module.CASES]


def objections():
    """What should raise each real objection: a rule's id, 'standard' or 'judgement'."""
    with (ROOT / "tests" / "data" / "objections.csv").open(newline="", encoding="utf-8") as rows:
        return {f"{r['letter']} #{r['number']}": r["raised_by"] for r in csv.DictReader(rows)}
