"""Time a comparison, a what-if and the exports on a generated filing of 100 plans in nine areas.

python -m benchmarks.comparison
"""

import random
import textwrap
import time
from collections.abc import Callable
from dataclasses import replace

from ratecalc.bundle import Bundle
from ratecalc.comparison.attribution import attribute
from ratecalc.comparison.figures import compare_figures
from ratecalc.comparison.rates import compare_rates
from ratecalc.comparison.redline import redline
from ratecalc.comparison.side import Side
from ratecalc.exports.development import development_workbook
from ratecalc.generator import Market, uploads
from ratecalc.readers import read_document
from ratecalc.what_if import WhatIf


def memoranda(pages: int = 100) -> list[list[str]]:
    """Two texts of 500 words a page, set to different widths, with one word in 200 changed."""
    dice = random.Random(1)
    old = [f"word{int(dice.paretovariate(0.5)) % 3000}" for _ in range(500 * pages)]
    new = ["changed" if dice.random() < 0.005 else word for word in old]
    return [
        [textwrap.fill(" ".join(words[at : at + size]), width) for at in range(0, len(words), size)]
        for words, size, width in ((old, 500, 90), (new, 480, 80))
    ]


def main() -> None:
    market = Market(plans=100)
    last_year, this_year = (
        Side.of(Bundle(map(read_document, uploads(market.filing(market.issuers[0], year)[-1]))))
        for year in (2023, 2024)
    )
    texts = memoranda()
    tasks: dict[str, Callable[[Side, Side], object]] = {
        "Changed figures": lambda old, new: compare_figures(old.development, new.development),
        "Attribution": attribute,
        "Rates, at every age": lambda old, new: [
            cell.span for cell in compare_rates(old.rates, new.rates).cells
        ],
        "What-if": lambda _, new: WhatIf(new.figures).run({"trend": 0.065, "profit": 0.01}),
        "Solving for a target": lambda _, new: WhatIf(new.figures).solve("trend", 0.0),
        "Development workbook": lambda _, new: development_workbook(new.development),
        "Redline of 100 pages": lambda *_: redline(*texts),
    }
    print(f"{len(this_year.plans)} plans, {len(this_year.figures):,} figures; CPU seconds")
    for name, task in tasks.items():
        # Fresh sides, so that no task gains from what another worked out.
        old, new, start = replace(last_year), replace(this_year), time.process_time()
        task(old, new)
        print(f"{name:<24}{time.process_time() - start:6.2f}")


if __name__ == "__main__":
    main()
