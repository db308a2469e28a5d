"""What `check` and `diff` return. Each frame and dictionary is the caller's own copy."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path

import pandas as pd

from ratecalc.analysis import AnalysisResult, analyse
from ratecalc.comparison.report import comparison_json
from ratecalc.comparison.side import Side
from ratecalc.comparison.whole import Comparison
from ratecalc.core.figures import Source
from ratecalc.core.plain_json import Json
from ratecalc.core.units import RATE_CHANGE
from ratecalc.core.wording import counted
from ratecalc.interface.inputs import CannotRead, at_submission, reading_problems
from ratecalc.opinions.indication import indication_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.report import report
from ratecalc.rules.findings import Finding, Severity

# Named here so that a frame with no rows has them too.
_PLAN = (
    "id name metal plan_type on_exchange metal_av lives calibrated_rate filed_calibrated_rate "
    "rate_change filed_rate_change"
)
_FINDING = (
    "rule severity title message request filed expected unit effect subject cause figure cells "
    "dollars impact clerical passage"
)
_CHANGE = "label old new difference unit role driver typed_over figure cells"
_BAR = "driver label points flagged"
_RATE_CHANGE = "plan_id old_plan_id rating_area age_21_change minimum_change maximum_change"


class CheckResult:
    """One submission, reviewed. Rate changes and other shares are fractions: 0.137 is 13.7%."""

    def __init__(self, analysis: AnalysisResult, uploads: Sequence[Upload] = ()) -> None:
        self._analysis, self._uploads = analysis, uploads

    @cached_property
    def _report(self) -> Json:
        return report(self._analysis)

    @cached_property
    def _indication(self) -> Json:
        return indication_of(self._analysis).to_json()

    @property
    def filing(self) -> Json:
        """Whose it is: issuer, state, market, plan year."""
        return dict(self._report["filing"])

    @property
    def measures(self) -> dict[str, float | None]:
        """The figures that people quote, as filed. None where the documents do not give one."""
        return dict(self._report["measures"])

    @property
    def findings(self) -> list[Finding]:
        """Errors, then questions, then notes; each by its dollars."""
        return list(self._analysis.findings)

    @property
    def indication(self) -> Json:
        """The average change on supportable assumptions, with its adjustments and exposures."""
        return deepcopy(self._indication)

    @property
    def has_errors(self) -> bool:
        return self._analysis.has_errors

    @property
    def problems(self) -> list[str]:
        """Each file that could not be read, with the cause."""
        return reading_problems(self._analysis.bundle.documents)

    @property
    def not_run(self) -> dict[str, str]:
        """The rules that could not be run in full, each with the reason."""
        return {each["rule"]: each["reason"] for each in self._report["not_run"]}

    @property
    def findings_frame(self) -> pd.DataFrame:
        """A row for each finding."""
        return _frame(map(_with_cells_as_text, self._report["findings"]), _FINDING)

    @property
    def plans(self) -> pd.DataFrame:
        """A row for each plan that will be sold, recomputed beside filed."""
        return _frame(self._report["plans"], _PLAN)

    @property
    def rates(self) -> pd.DataFrame:
        """Filed monthly premiums in dollars, by plan, rating area, period and age.

        They are the federal Rates Table's, or without it the PA Rate Tables'.
        """
        bundle = self._analysis.bundle
        filed = (bundle.rates or bundle.pa_rates).frame
        return pd.DataFrame(
            {
                "plan_id": filed["plan"],
                "rating_area": filed["area"],
                "effective_date": pd.to_datetime(filed["effective"]),
                "expiration_date": pd.to_datetime(filed["expiration"]),
                "age": filed["age"],
                "rate": filed["non_tobacco"] / 100,
                "tobacco_rate": filed["tobacco"] / 100,
            }
        )

    def to_dict(self) -> Json:
        """What `ratedesk check --json` prints."""
        return deepcopy(self._report) | {"indication": self.indication}

    def to_json(self) -> str:
        return json.dumps(self._report | {"indication": self._indication}, indent=2)

    def _submission_before(self) -> "CheckResult":
        bundle = self._analysis.bundle
        numbers = [n for each in bundle.packets for n in each.submissions if n < each.reviewed]
        if not numbers:
            alone = "give two submissions to compare, or a packet that holds two"
            raise CannotRead(*self.problems or [alone])
        packets = (each for each in bundle.documents if each.packet)
        earlier = at_submission([replace(each, notes=[]) for each in packets], max(numbers))
        return CheckResult(analyse(earlier, self._analysis.parameters), self._uploads)

    def _side(self) -> Side:
        return Side.of(self._analysis.bundle, self._uploads, self._report)

    def __repr__(self) -> str:
        filing, bundle = self.filing, self._analysis.bundle
        whose = (filing["carrier"] or filing["issuer_id"], filing["market"], filing["plan_year"])
        counts = Counter(finding.severity for finding in self.findings)
        facts = [
            counted(len(bundle.plans), "plan"),
            *(counted(counts[severity], severity.value) for severity in Severity),
        ]
        if self.not_run:
            facts.append(f"{counted(len(self.not_run), 'rule')} not fully run")
        if unread := sum(bool(document.error) for document in bundle.documents):
            facts.append(f"{counted(unread, 'file')} NOT READ")
        name = ", ".join(str(each) for each in whose if each) or "unidentified filing"
        return f"<CheckResult {name}: {', '.join(facts)}>"


class DiffResult:
    """Two submissions, compared. `old` and `new` are their reviews."""

    def __init__(self, old: CheckResult, new: CheckResult) -> None:
        self.old, self.new = old, new
        self.comparison = Comparison(old._side(), new._side())
        """The engine's own comparison, which the command prints. Not part of the interface."""

    @cached_property
    def _report(self) -> Json:
        return comparison_json(self.comparison)

    @property
    def warnings(self) -> list[str]:
        """Says where the two are of different issuers, states or markets."""
        return self.comparison.warnings

    @property
    def nothing_changed(self) -> bool:
        """True also of files that were only renamed or saved again."""
        return self.comparison.nothing_changed

    @property
    def average_rate_change(self) -> tuple[float | None, float | None]:
        """As filed: the old, then the new."""
        change = self._report["average_rate_change"]
        return change["old"], change["new"]

    @property
    def attribution(self) -> pd.DataFrame:
        """The percentage points by which each driver moved the average rate change."""
        return _frame(self._report["attribution"], _BAR)

    @property
    def changes(self) -> pd.DataFrame:
        """A row for each figure that differs: the inputs, then the results that followed."""
        return _frame(map(_with_cells_as_text, self._report["changes"]), _CHANGE)

    @property
    def rate_changes(self) -> pd.DataFrame:
        """A row for each plan and rating area whose premiums moved."""
        return _frame(self._report["rates"]["changed"], _RATE_CHANGE)

    @property
    def findings_frame(self) -> pd.DataFrame:
        """Each finding of either side. Its `status` is new, still_open, fixed or not_rechecked."""
        rows = (
            {"status": status, **_with_cells_as_text(finding)}
            for status, findings in self._report["findings"].items()
            for finding in findings
        )
        return _frame(rows, f"status {_FINDING}")

    def to_dict(self) -> Json:
        """What `ratedesk diff --json` prints."""
        return deepcopy(self._report)

    def to_json(self) -> str:
        return json.dumps(self._report, indent=2)

    def to_excel(self, path: str | PathLike[str]) -> None:
        """Write the workbook of `ratedesk diff --xlsx`."""
        from ratecalc.exports.comparison import comparison_workbook

        Path(path).write_bytes(comparison_workbook(self.comparison))

    def __repr__(self) -> str:
        if self.nothing_changed:
            return "<DiffResult: nothing changed>"
        facts = [f"{counted(len(self.comparison.figures.inputs), 'input')} changed"]
        if None not in self.average_rate_change:
            old, new = map(RATE_CHANGE.show, self.average_rate_change)
            facts.insert(0, f"average rate change {old} to {new}")
        return f"<DiffResult: {', '.join(facts)}>"


def _frame(rows: Iterable[Json], columns: str) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=columns.split())


def _with_cells_as_text(row: Json) -> Json:
    cells = (Source(cell["file"], cell["sheet"], cell["cell"]) for cell in row["cells"])
    return {**row, "cells": tuple(map(str, cells))}
