"""Which version of the filing each of a packet's documents came with."""

from datetime import date

from ratecalc.reading import kinds
from ratecalc.reading.packet import RESPONSE, PacketPart


def in_submissions(parts: list[PacketPart], opened: list[bool]) -> list[PacketPart]:
    """A submission begins with a cover letter of a new date, or a template printed again.

    `opened` says of each part whether it has its template's first title.
    """
    dates: list[date | None] = [None]
    templates: list[set[str]] = [set()]
    groups, current = [], 0
    for at, (part, is_whole) in enumerate(zip(parts, opened, strict=True)):
        is_enclosed = at and parts[at - 1].kind == RESPONSE and not is_whole
        if is_enclosed and part.kind in templates[current]:
            # One table sent with an answer must not be mixed into the whole version.
            parts[at] = part._replace(kind=kinds.SUPPORTING, title="Enclosed with a response")
        if part.kind == kinds.COVER_LETTER and part.dated:
            if part.dated not in dates and dates[current] is None:
                dates[current] = part.dated
            elif part.dated not in dates:
                dates.append(part.dated)
                templates.append(set())
            own, before = dates.index(part.dated), dates[current]
            # Letters printed together are followed by the documents of the latest.
            if templates[current] or before is None or before <= part.dated:
                current = own
            groups.append(own)
            continue
        if part.kind in (kinds.PA_EXHIBITS, kinds.URRT) and is_whole:
            if part.kind in templates[current]:
                # A revision may come with the answers, and no cover letter.
                is_answer = parts[at - 1].kind == RESPONSE and parts[at - 1].dated not in dates
                dates.append(parts[at - 1].dated if is_answer else None)
                templates.append(set())
                current = len(dates) - 1
                groups[-1] = current if is_answer else groups[-1]
            templates[current].add(part.kind)
        groups.append(current)
    # One without a letter comes just after the one that is printed before it.
    known = [next(filter(None, dates[at::-1]), date.min) for at in range(len(dates))]
    order = sorted(range(len(dates)), key=known.__getitem__)
    numbers = (order.index(group) + 1 for group in groups)
    return [part._replace(submission=n) for part, n in zip(parts, numbers, strict=True)]
