"""The documents of one submission, taken together."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.core.labels import fold
from ratecalc.core.wording import listing
from ratecalc.development.confirming import confirmed
from ratecalc.development.enclosures import without_enclosed_packets
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.development.printed import RATE_FIELDS, with_printed_documents
from ratecalc.parameters import HOME_STATE
from ratecalc.rating.plans import Plan
from ratecalc.rating.rates import Rates
from ratecalc.reading import kinds
from ratecalc.reading.memoranda import Memorandum
from ratecalc.reading.packet import Packet
from ratecalc.reading.prose.agreement import agreed
from ratecalc.reading.result import Reading
from ratecalc.templates.conditions import statements
from ratecalc.templates.identity import Fact
from ratecalc.templates.vocabulary import PLAN_ID


@dataclass(frozen=True)
class Identity:
    """Whose filing this is, by its own documents. What none of them says is empty.

    The state alone is then the Department's own, so that its rules are never dropped unseen.
    """

    issuer_id: str
    carrier: str
    state: str
    market: str
    effective_date: date | None
    serff_number: str
    year: int | None = None
    """Where a memorandum gives the plan year, and no document the date."""

    @property
    def plan_year(self) -> int | None:
        return self.effective_date.year if self.effective_date else self.year


class Bundle:
    def __init__(self, readings: Iterable[Reading]) -> None:
        own = without_enclosed_packets(list(readings))
        documents = confirmed(_refuse_duplicate_kinds(with_printed_documents(own)))
        letters = [d for d in documents if d.kind == kinds.COVER_LETTER]
        others = [d for d in documents if d.kind != kinds.COVER_LETTER]
        stated, disputed = agreed(
            (letter.figures.values() for letter in letters),
            {key: why for letter in letters for key, why in letter.disputed.items()},
        )
        self.documents = [_with_note_of_others(d, documents, disputed) for d in documents]
        self.figures = Figures(
            [*(f for document in others for f in document.figures.values()), *stated.values()],
            {key: why for document in others for key, why in document.withheld.items()},
            disputed,
            (doubt for document in documents for doubt in document.doubts),
        )
        self.development = Development(self.figures)

    def guarded(self) -> "Bundle":
        """For the rules: asking it for a figure that is in doubt raises InDoubt."""
        if self.development.guarded is self.development:
            return self
        twin = copy(self)
        twin.identity, twin.rates, twin.pa_rates = self.identity, self.rates, self.pa_rates
        twin._rated_plans = self._rated_plans
        vars(twin).pop("plans", None)
        for name, kind in (("rates", kinds.RATES), ("pa_rates", kinds.PA_RATE_TABLES)):
            if self.figures.doubts.about(RATE_FIELDS[kind].key()):
                del vars(twin)[name]
        twin.development = self.development.guarded
        twin.figures = twin.development.figures
        return twin

    def document(self, kind: str) -> Reading | None:
        """The document of this kind that was read."""
        return next(iter(self.documents_of(kind)), None)

    def documents_of(self, kind: str) -> list[Reading]:
        """Letters and memoranda may come several to a submission."""
        return [d for d in self.documents if d.kind == kind and not d.error]

    @property
    def has_printed_tables(self) -> bool:
        return any(each.printed and each.kind not in kinds.PROSE for each in self.documents)

    @property
    def memoranda(self) -> list[Memorandum]:
        return [each for d in self.documents_of(kinds.MEMORANDUM) for each in d.memoranda]

    @cached_property
    def rates(self) -> Rates:
        return self._rates_of(kinds.RATES)

    @cached_property
    def pa_rates(self) -> Rates:
        """The same premiums again, from the PA wide rate tables. Empty without them."""
        return self._rates_of(kinds.PA_RATE_TABLES)

    def _rates_of(self, kind: str) -> Rates:
        self.figures.guard(RATE_FIELDS[kind].key())
        table = self.document(kind)
        return Rates(table.file, table.rates) if table else Rates()

    @cached_property
    def plans(self) -> list[Plan]:
        return offered_plans(self.development, self._rated_plans)

    @cached_property
    def _rated_plans(self) -> list[str]:
        return list(self.rates.firsts["plan"].unique())

    @property
    def packets(self) -> list[Packet]:
        return [document.packet for document in self.documents if document.packet]

    @cached_property
    def identity(self) -> Identity:
        def in_memoranda(name: str) -> str:
            values = {str(s.value) for each in self.memoranda for s in each.stating(name)}
            return values.pop() if len(values) == 1 else ""

        def stated(fact: Fact, implied: str = "") -> str:
            # A packet's text is surer than a printed table that nothing confirms.
            said = [(self.figures.doubts.about(f.key), f) for f in statements(self.figures, fact)]
            found = [str(figure.value) for doubt, figure in said if not doubt]
            printed = [packet.identity[fact] for packet in self.packets if fact in packet.identity]
            found = printed + found if fact == "carrier" else found + printed
            found += filter(None, (implied, in_memoranda(fact)))
            return next(iter(found + [str(figure.value) for _, figure in said]), "")

        ids = next(filter(None, (PLAN_ID.fullmatch(plan.id) for plan in self.plans)), None)
        effective = stated("effective_date")
        code = fold(stated("state")).upper()
        return Identity(
            issuer_id=stated("issuer_id", ids["issuer"] if ids else ""),
            carrier=stated("carrier"),
            state=code if len(code) == 2 else ids["state"] if ids else HOME_STATE,
            market=stated("market"),
            effective_date=date.fromisoformat(effective) if effective else None,
            serff_number=stated("serff_number"),
            year=None if effective else int(in_memoranda("plan_year") or 0) or None,
        )


def _with_note_of_others(
    reading: Reading, documents: list[Reading], disputed: dict[Key, str]
) -> Reading:
    """Note on a letter or memorandum that there are several, and where letters disagree."""
    others = [d.file for d in documents if d.kind == reading.kind and not d.error]
    others = [file for file in others if file != reading.file]
    if reading.kind not in kinds.PROSE or reading.error or not others:
        return reading
    notes = [f"It is one of several of its kind (also {listing(others)}). All are read."]
    if reading.kind == kinds.COVER_LETTER:
        notes += [why for why in disputed.values() if why not in reading.notes]
    return replace(reading, notes=reading.notes + notes)


def _refuse_duplicate_kinds(readings: list[Reading]) -> list[Reading]:
    """Two workbooks of one kind are never merged or chosen between: neither is used."""
    by_kind = defaultdict(list)
    for reading in readings:
        if reading.kind not in (kinds.SUPPORTING, kinds.PACKET, *kinds.PROSE) and not reading.error:
            by_kind[reading.kind].append(reading.file)
    settled = []
    for reading in readings:
        duplicates = [file for file in by_kind[reading.kind] if file != reading.file]
        if duplicates and not reading.error:
            error = (
                f"It is one of several files of the kind “{kinds.NAMES[reading.kind]}” (also "
                f"{listing(duplicates)}), so none of them is used. Keep the one that counts."
            )
            reading = Reading(reading.file, reading.kind, reading.version, error)
        settled.append(reading)
    return settled
