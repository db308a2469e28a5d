"""Findings fixed, still open and new, from the reports of two analyses."""

from dataclasses import dataclass

from ratecalc.core.plain_json import Json


@dataclass(frozen=True)
class FindingChanges:
    """Each finding is in the JSON of `ratecalc.report`."""

    new: list[Json]
    still_open: list[Json]
    fixed: list[Json]
    not_rechecked: list[Json]
    """Gone, but only from a rule that could not be run as fully as before."""


def compare_findings(old: Json, new: Json) -> FindingChanges:
    def identity(finding: Json) -> tuple[str, str]:
        return finding["rule"], finding["subject"]

    before, after = old.get("findings", []), new.get("findings", [])
    earlier, later = set(map(identity, before)), set(map(identity, after))
    gone = [finding for finding in before if identity(finding) not in later]
    rechecked = _rechecked(old, new)
    return FindingChanges(
        new=[finding for finding in after if identity(finding) not in earlier],
        still_open=[finding for finding in after if identity(finding) in earlier],
        fixed=[finding for finding in gone if finding["rule"] in rechecked],
        not_rechecked=[finding for finding in gone if finding["rule"] not in rechecked],
    )


def _rechecked(old: Json, new: Json) -> set[str]:
    known = old.get("not_run", [])
    newly_not_run = {gap["rule"] for gap in new.get("not_run", []) if gap not in known}
    return {
        rule for rule, status in new.get("rules", {}).items() if status != "not_run"
    } - newly_not_run
