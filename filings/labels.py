"""The labels that wait for the Department, and what a mapping of one would do."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from filings.errors import Refused
from filings.jobs.checking import check
from filings.jobs.reading import read_documents
from filings.models.filings import Submission
from filings.models.labels import BlankTemplate, Mapping
from filings.sheets import one_child
from filings.stored import LostFile, bytes_of
from ratecalc.core.plain_json import Json
from ratecalc.measures.headlines import HEADLINES
from ratecalc.reading import kinds
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.label_file import InvalidMapping, in_words, label_list
from ratecalc.reading.mappings import LabelMapping, LabelMappings, label_key
from ratecalc.report import doubt_json, report
from ratecalc.rules.findings import UNRECOGNIZED


@dataclass(frozen=True)
class OpenLabel:
    """A doubt, or a label that was read by inference."""

    file: str
    sheet: str
    cell: str
    text: str
    reason: str
    place: str | None
    """None for a doubt that no mapping can settle, such as a line that is not there."""
    guesses: list[str]
    meaning: str = ""
    read_as: str = ""

    @property
    def source(self) -> dict[str, str]:
        return {"file": self.file, "sheet": self.sheet, "cell": self.cell}

    @property
    def meanings(self) -> dict[str, str]:
        return label_list(self.place).meanings if self.place else {}

    def is_of(self, place: str, label: str) -> bool:
        return self.place == place and label_key(self.text) == label_key(label)


def open_labels(submission: Submission) -> list[OpenLabel]:
    """The doubts, the labels of print that are not known, then what was inferred."""
    documents = submission.analysis.report["documents"] if submission.analysis else []
    return [
        OpenLabel(document["file"], **entry)
        for part in ("doubts", "unlisted", "inferred")
        for document in documents
        for entry in document.get(part, ())
    ]


def new_labels(template: BlankTemplate) -> list[OpenLabel]:
    """Raises Refused for a file that is neither a URRT nor the exhibits."""
    mappings = Mapping.objects.reaching(None).for_readers(blank=True)
    return _new_labels(template.name, template.sha256, mappings)


@lru_cache(maxsize=8)
def _new_labels(name: str, sha256: str, mappings: LabelMappings) -> list[OpenLabel]:
    try:
        with one_child(mappings) as sandbox:
            reading = sandbox.read(Upload(name, bytes_of(sha256)))
    except LostFile as error:
        raise Refused(str(error)) from error
    if reading.error or reading.kind not in (kinds.URRT, kinds.PA_EXHIBITS):
        cause = reading.error or "It is neither a URRT nor the PA exhibits."
        raise Refused(f"{name} cannot be used. {cause}")
    # With no figures there is no arithmetic, so nothing inferred counts as confirmed.
    guessed = (each.doubt for each in reading.inferred if each.reworded)
    doubts = (each for each in (*reading.doubts, *guessed, *reading.unlisted) if each.place)
    once = {(each.place, label_key(each.text)): each for each in doubts}
    return [OpenLabel(name, **doubt_json(each)) for each in once.values()]


class Shift(NamedTuple):
    label: str
    filed: str
    before: str
    after: str


@dataclass(frozen=True)
class Preview:
    headlines: list[Shift]
    raised: list[Json]
    cleared: list[Json]
    now_run: list[str]
    doubts: list[str]
    """Those that would remain."""


def preview(submission: Submission, mapping: LabelMapping) -> Preview:
    """Reviews the submission with this mapping, and keeps nothing."""
    require_valid(mapping)
    if submission.analysis is None:
        raise Refused(f"{submission} has not been analysed yet.")
    mappings = Mapping.objects.reaching(submission.filing).for_readers(mapping)
    read = read_documents(submission, lambda progress: None, one_child(mappings))
    was, now = submission.analysis.report, report(check(submission, read.readings))
    before = _by_identity([dict(each) for each in submission.analysis.findings.values()])
    after = _by_identity(now["findings"])
    return Preview(
        headlines=list(_shifts(was, now)),
        raised=[finding for key, finding in after.items() if key not in before],
        cleared=[finding for key, finding in before.items() if key not in after],
        now_run=sorted(_run_in_full(now) - _run_in_full(was)),
        doubts=[each["reason"] for document in now["documents"] for each in document["doubts"]],
    )


def require_valid(mapping: LabelMapping) -> None:
    try:
        in_words(mapping)
    except InvalidMapping as error:
        raise Refused(str(error)) from error


def _by_identity(findings: list[Json]) -> dict[tuple[str, str], Json]:
    return {(f["rule"], f["subject"]): f for f in findings if f["rule"] != UNRECOGNIZED}


def _run_in_full(summary: Json) -> set[str]:
    return set(summary["rules"]) - {each["rule"] for each in summary["not_run"]}


def _shifts(was: Json, now: Json) -> Iterator[Shift]:
    for name, headline in HEADLINES.items():
        if now["summary"][name] is not None:
            before, after = (
                "Not recomputed"
                if name in each.get("not_recomputed", ())
                else headline.unit.show(each["summary"][name])
                for each in (was, now)
            )
            yield Shift(headline.label, headline.unit.show(now["filed"][name]), before, after)
