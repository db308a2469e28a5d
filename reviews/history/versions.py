"""Sources that hold the same filing. Only a person knows which of them was approved."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from filings.errors import Refused
from ratecalc.core.wording import listing
from reviews.history.loading import Result

PASSED_OVER = "Another version of this filing was chosen as the approved one."


def rival_versions(results: Iterable[Result]) -> dict[str, list[str]]:
    """The names of the sources, for each filing that several of them would load."""
    sources = defaultdict(list)
    for result in results:
        if result["loads"] and "identity" in result:
            sources[result["identity"]].append(result["source"])
    return {filing: names for filing, names in sources.items() if len(names) > 1}


def passed_over(results: Iterable[Result], approved: Collection[str]) -> list[str]:
    """The sources to leave out. Refuses unless `approved` names one version of each filing."""
    left = []
    for filing, names in rival_versions(results).items():
        others = [name for name in names if name not in approved]
        if len(others) != len(names) - 1:
            raise Refused(f"{listing(names)} are versions of {filing}. Which one was approved?")
        left += others
    return left
