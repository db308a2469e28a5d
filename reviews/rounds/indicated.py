"""The adopted lines of the indication, in words for a letter and for a decision."""

from collections.abc import Collection, Iterable

from filings.models.analyses import Identity
from ratecalc.core.units import RATE_CHANGE
from ratecalc.core.wording import about_dollars, points
from reviews.findings.indication import AdoptedIndication, adopted_indication
from reviews.models.rounds import Objection, ObjectionRound
from reviews.rounds.layout import part_letter

TITLE = "Indicated rate change"
_REQUEST = "Please revise the rates accordingly, or show with data why the filed {} should stand."


def statement(adopted: AdoptedIndication, argued: Collection[Identity] = ()) -> str:
    """A line whose finding is `argued` elsewhere in the letter does not repeat its basis."""
    indication, parts = adopted.indication, []
    for line, value, moved, _ in indication.adjustments:
        filed, ours = line.unit.show_apart(line.filed, value)
        way = "takes off" if moved < 0 else "adds"
        is_argued = (line.rule, line.subject) in argued
        basis = adopted.rulings[line.id].text or ("" if is_argued else line.basis)
        said = f"{line.assumption}: {ours} in place of {filed}, which {way} {points(moved / 100)}."
        parts.append(" ".join(f"{said} {basis}".split()))
    if len(parts) > 1:
        parts = [f"{part_letter(at)}. {part}" for at, part in enumerate(parts)]
    opening = (
        f"The filing requests an average rate change of {RATE_CHANGE.show(indication.filed)}. "
        f"With the following change{'s' * (len(parts) > 1)}, the Department's indication is "
        f"{RATE_CHANGE.show(indication.average_rate_change)}"
    )
    if dollars := indication.dollars:
        way = "less" if dollars < 0 else "more"
        opening += f", about {about_dollars(dollars)} a year {way} in premium"
    return "\n\n".join([f"{opening}.", "\n".join(parts)])


def indicated_objections(letter: ObjectionRound, others: Iterable[Objection]) -> list[Objection]:
    """One; or none, where no line is adopted or an earlier letter has put the same."""
    adopted = adopted_indication(letter.submission)
    if adopted is None:
        return []
    ruled_at = max(ruling.at for ruling in adopted.rulings.values())
    put = Objection.objects.sent().filter(round__submission=letter.submission, title=TITLE)
    if put.filter(round__sent_at__gte=ruled_at).exists():
        return []
    argued = {each for objection in others for each in objection.identities}
    request = _REQUEST.format("values" if len(adopted.rulings) > 1 else "value")
    text = f"{statement(adopted, argued)}\n\n{request}"
    return [Objection(round=letter, title=TITLE, text=text, drafted=[TITLE, text])]


def indicated_in(objections: Iterable[Objection]) -> Objection | None:
    """The one that Ratedesk wrote, whether or not it has been edited since."""
    written = (each for each in objections if each.drafted[:1] == [TITLE] and not each.findings)
    return next(written, None)
