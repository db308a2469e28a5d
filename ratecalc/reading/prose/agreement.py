"""What several letters say together. None is ever chosen over another."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations

from ratecalc.core.figures import Figure
from ratecalc.core.keys import Key
from ratecalc.core.wording import listing
from ratecalc.templates import field_of
from ratecalc.templates.letter import HEADLINE_FIGURES, Letter

_REMEDY = "Type in the figure that counts, or keep only the letter that does."
_HEADLINE_KEYS = {field.key() for field in HEADLINE_FIGURES}


def agreed(
    letters: Iterable[Iterable[Figure]], disputed: dict[Key, str] | None = None
) -> tuple[dict[Key, Figure], dict[Key, str]]:
    """The figures that stand, and a sentence on each that does not.

    What the actuary typed stands over what was read. Where letters differ on a figure they are
    of different dates, so another that only some of them state may be out of date too.
    """
    stated: dict[Key, list[Figure]] = defaultdict(list)
    headlines: list[set[Key]] = []
    for letter in map(list, letters):
        headlines.append({figure.key for figure in letter} & _HEADLINE_KEYS)
        for figure in letter:
            stated[figure.key].append(figure)
    typed = {key: [f for f in figures if f.source.typed] for key, figures in stated.items()}
    open_ = {key: why for key, why in (disputed or {}).items() if not typed.get(key)}
    of_different_dates = any(_differ(stated[key]) for key in _HEADLINE_KEYS & set(stated))
    standing = {}
    for key, figures in stated.items():
        counting = typed[key] or figures
        in_all = key not in _HEADLINE_KEYS or all(key in keys for keys in headlines if keys)
        if _differ(counting):
            open_[key] = _sentence("is stated with different values", counting)
        elif of_different_dates and not (in_all or typed[key]):
            open_[key] = _sentence("is in only some of the letters, which differ", counting)
        elif key not in open_:
            standing[key] = min(counting, key=lambda figure: figure.precision)
    return standing, open_


def _differ(figures: Collection[Figure]) -> bool:
    distinct = {(figure.value, figure.precision): figure for figure in figures}
    return any(not _same(*pair) for pair in combinations(distinct.values(), 2))


def _same(first: Figure, second: Figure) -> bool:
    if isinstance(first.value, float) and isinstance(second.value, float):
        # -8.0% and -7.98% are one figure; -8.0% and -8.1% are not.
        return abs(first.value - second.value) <= max(first.precision, second.precision) + 1e-12
    # A name is abbreviated in many ways, and nothing depends on it.
    return first.value == second.value or first.key == Letter.carrier.key()


def _sentence(fault: str, figures: list[Figure]) -> str:
    field = field_of(figures[0].key)
    places = listing(f"{field.unit.show(each.value)} ({each.source})" for each in figures)
    return f"The cover letter's {field.label} {fault}: {places}. {_REMEDY}"
