"""Second opinions on a sample, reached as a page reaches them: from stored figures."""

from ratecalc.development.bundle import Bundle
from ratecalc.development.graph import Development
from ratecalc.estimates.estimating import second_opinions
from ratecalc.parameters import Parameters
from ratecalc.templates.storage import dump_figures, load_figures
from tests.support.engine.edits import edited


def development_of(sample, *edits):
    bundle = Bundle(edited(sample, *edits))
    return Development(load_figures(dump_figures(bundle.figures)))


def opinions_of(sample, *edits, year=None):
    """By id. A sample's name holds its plan year."""
    year = year or int(sample.split("-")[1])
    found = second_opinions(development_of(sample, *edits), Parameters(), year)
    return {opinion.id: opinion for opinion in found}
