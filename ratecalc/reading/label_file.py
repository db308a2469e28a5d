"""Reading the file to which the Department exports its label mappings."""

import json
from importlib import import_module

from ratecalc.core.wording import quoted
from ratecalc.reading.mappings import FORMAT, LabelMapping, LabelMappings
from ratecalc.reading.recognition.lists import LABEL_LISTS, LabelList

LONGEST_LABEL = 400


class InvalidMapping(ValueError):
    pass


def label_list(place: str) -> LabelList:
    """Raises InvalidMapping."""
    import_module("ratecalc.reading.documents")
    if place not in LABEL_LISTS:
        raise InvalidMapping(f"No table has a list of labels named {quoted(place)}.")
    return LABEL_LISTS[place]


def in_words(mapping: LabelMapping) -> str:
    """Its meaning. Raises InvalidMapping for one that no reader could use."""
    labels = label_list(mapping.place)
    if not mapping.label.strip() or len(mapping.label) > LONGEST_LABEL:
        raise InvalidMapping(f"A label must have from 1 to {LONGEST_LABEL} characters.")
    if mapping.meaning not in labels.meanings:
        raise InvalidMapping(
            f"A {labels.noun} of {labels.table} cannot mean {quoted(mapping.meaning)}."
        )
    return labels.meanings[mapping.meaning]


def parse_mappings(data: bytes) -> LabelMappings:
    """Raises InvalidMapping."""
    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InvalidMapping("It is not JSON. Export the labels from Ratedesk again.") from error
    is_ours = isinstance(content, dict) and content.get("format") == FORMAT
    if not is_ours or not isinstance(entries := content.get("labels"), list):
        raise InvalidMapping(f"It is not a file of labels in the format {FORMAT}.")
    mappings = []
    for number, entry in enumerate(entries, 1):
        parts = (
            [entry.get(name) for name in LabelMapping._fields] if isinstance(entry, dict) else []
        )
        if not parts or not all(isinstance(part, str) for part in parts):
            raise InvalidMapping(f"Entry {number} needs a place, a label and a meaning, as text.")
        mappings.append(LabelMapping._make(parts))
        try:
            in_words(mappings[-1])
        except InvalidMapping as error:
            raise InvalidMapping(f"Entry {number}: {error}") from None
    return LabelMappings(mappings)
