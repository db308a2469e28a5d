"""What pages say of a packet."""

from typing import Any

from django import template

from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.packets import Printout, part_from
from filings.services.packets import may_settle
from ratecalc.reading.packet import PART_NAMES, TEMPLATES

register = template.Library()


@register.inclusion_tag("filings/_packet.html", takes_context=True)
def packet_parts(context: dict[str, Any], document: Document) -> dict[str, Any]:
    packet, filing = document.reading["packet"], context["filing"]
    rates = Printout.objects.filter(document=document).values_list("rates", flat=True).first()
    analysis = context["submission"].analysis
    documents = analysis.report["documents"] if analysis else []
    return {
        "templates": [
            (PART_NAMES[each["kind"]], each)
            for each in documents
            if each["file"] == document.name and each.get("printed") and each["kind"] in TEMPLATES
        ],
        **{name: context[name] for name in ("filing", "submission")},
        "document": document,
        "packet": packet,
        "parts": [(part, PART_NAMES[part.kind]) for part in map(part_from, packet["parts"])],
        "rates": rates,
        "may_settle": may_settle(context["user"], filing) and not document.set_aside,
    }


@register.simple_tag
def unconfirmed_prints(submission: Submission) -> list[tuple[Document, int]]:
    """Each file with printed figures that wait for a reviewer, and how many."""
    counts: dict[str, int] = {}
    for each in submission.analysis.report["documents"] if submission.analysis else ():
        if count := each.get("unconfirmed"):
            counts[each["file"]] = counts.get(each["file"], 0) + count
    files = submission.documents.current().filter(name__in=counts).defer("pages", "reading")
    return [(document, counts[document.name]) for document in files]
