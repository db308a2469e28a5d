"""The fictional issuers: where they sell, what they sell, and their habits in pricing."""

import math
from dataclasses import dataclass
from random import Random

from ratecalc.generator.arithmetic import dice
from ratecalc.pennsylvania.counties import RATING_AREAS, County, counties_in
from ratecalc.templates.vocabulary import INDIVIDUAL

_NAMES = (
    *("Example", "Sample", "Hypothetical", "Notional", "Placeholder"),
    *("Specimen", "Imaginary", "Pretend", "Invented", "Illustrative"),
)
_FORMS = ("Mutual", "Health Plan", "Assurance")
MOST_ISSUERS = len(_NAMES) * len(_FORMS)

BROAD, NARROW = "Broad", "Select"
NETWORK_FACTORS = {BROAD: 1.0, NARROW: 0.93}

_AREA_COSTS = {1: 0.94, 2: 0.98, 3: 1.06, 4: 0.9, 5: 0.96, 6: 1.05, 7: 1.08, 8: 1.02, 9: 1.04}
_RURAL_AREAS = (1, 2, 5)
# Inside the range of every year from 2018 on.
_METAL_AVS = {
    "Catastrophic": (0.57, 0.59),
    "Bronze": (0.6, 0.645),
    "Silver": (0.703, 0.718),
    "Gold": (0.785, 0.815),
    "Platinum": (0.885, 0.91),
}
_POPULARITY = {"Catastrophic": 0.05, "Bronze": 1.0, "Silver": 1.0, "Gold": 0.9, "Platinum": 0.15}
_METAL_CYCLE = ("Silver", "Gold", "Silver", "Bronze", "Silver", "Gold", "Bronze", "Platinum")
_OFF_EXCHANGE_SLOT, _CATASTROPHIC_SLOT = 4, 7


@dataclass(frozen=True, eq=False)
class Design:
    """One place in an issuer's range of plans, which it keeps from year to year."""

    slot: int
    name: str
    metal: str
    metal_av: float
    usual_pricing_av: float
    phase: float
    on_exchange: bool
    network: str
    non_ehb: float
    catastrophic: float
    popularity: float

    def pricing_av(self, year: int) -> float:
        """Cost sharing is redesigned a little each year, so plans' rates move apart."""
        return self.usual_pricing_av * (1 + 0.008 * math.sin(self.phase + 1.3 * year))


@dataclass(frozen=True, eq=False)
class Issuer:
    seed: int
    market: str
    number: int
    counties: dict[int, list[County]]
    """By rating area."""
    designs: list[Design]
    outlier: bool
    revises: bool
    lives: int
    growth: float
    risk: float
    """Its members' claims against those of an average member."""
    cost_level: float
    trend: float
    """What its claims really do. Each filing assumes something near it."""
    added_morbidity: float
    capitated: float
    age_slope: float
    tobacco: float
    general: float
    commissions: float
    quality: float
    premium_tax: float
    profit: float
    overhauls: int | None = None
    """A year in which it relabels a plan, redesigns one, leaves counties and errs in variants."""

    @property
    def id(self) -> str:
        # HIOS assigns ids from 10000 up.
        return f"{101 + self.number:05}"

    @property
    def name(self) -> str:
        round_, place = divmod(self.number, len(_NAMES))
        return f"{_NAMES[place]} {_FORMS[(place + round_) % len(_FORMS)]} (fictional)"

    @property
    def plan_type(self) -> str:
        return ("PPO", "HMO", "EPO")[self.number % 3]

    def dice(self, *topic: object) -> Random:
        return dice(self.seed, self.market, self.number, *topic)

    def product_id(self, design: Design) -> str:
        first = 1 if self.market == INDIVIDUAL else 3
        return f"{self.id}PA{first + (design.network == NARROW):03}"

    def plan_id(self, design: Design, year: int) -> str:
        """Every fourth issuer replaces its last plan in odd years, and maps the members over."""
        replaced = self.number % 4 == 1 and design is self.designs[-1]
        serial = year - (year + 1) % 2 if replaced else design.slot + 1
        if self.overhauls and year >= self.overhauls and design is self.designs[-1]:
            serial += 5000
        return f"{self.product_id(design)}{serial:04}"

    def served(self, year: int) -> list[County]:
        """An overhaul gives up two counties of its largest area."""
        largest = max(self.counties.values(), key=len)
        left = largest[1:3] if self.overhauls and year >= self.overhauls else []
        return sorted(c for counties in self.counties.values() for c in counties if c not in left)

    def area_factors(self, year: int) -> dict[int, float]:
        """The outlier revisits its factors every year; the others keep theirs."""
        settled, yearly = self.dice("areas"), self.dice("areas", year)
        drift = 0.015 if self.outlier else 0
        return {
            area: round(
                _AREA_COSTS[area] * settled.uniform(0.96, 1.04) + yearly.uniform(-drift, drift), 3
            )
            for area in self.counties
        }


def draw_issuers(seed: int, market: str, count: int, plans: int) -> list[Issuer]:
    """The first sells in all nine areas, the third is the outlier, and the fourth is small."""
    issuers = []
    for number, counties in enumerate(_footprints(dice(seed, market, "footprints"), count)):
        draw = dice(seed, market, number, "profile")
        outlier = number > 0 and number == min(2, count - 1)
        lives = (70_000, 110_000) if number == 0 else (15_000, 60_000)
        issuers.append(
            Issuer(
                seed,
                market,
                number,
                counties,
                _designs(draw, market, number, plans),
                outlier,
                revises=outlier or number % 3 == 1,
                lives=round(draw.uniform(*((2_000, 3_500) if number % 6 == 3 else lives))),
                growth=draw.uniform(-0.02, 0.04),
                risk=draw.uniform(0.86, 1.14),
                cost_level=draw.uniform(0.92, 1.08),
                trend=draw.uniform(0.115, 0.125) if outlier else draw.uniform(0.045, 0.07),
                added_morbidity=0.06 if outlier else draw.choice((0, 0, 0, 0.01)),
                capitated=draw.uniform(0.005, 0.04),
                age_slope=draw.uniform(0.01, 0.035) if market == INDIVIDUAL else 0.0,
                tobacco=draw.choice((1.0, 1.1, 1.15, 1.2)) if market == INDIVIDUAL else 1.0,
                general=round(draw.uniform(0.07, 0.095) + 0.025 * outlier, 4),
                commissions=round(draw.uniform(0.008, 0.02), 4),
                quality=round(draw.uniform(0.004, 0.01), 4),
                premium_tax=draw.choice((0, 0, 0.02)),
                profit=0.035 if outlier else draw.choice((0.01, 0.015, 0.02, 0.02)),
            )
        )
    return issuers


def _footprints(draw: Random, count: int) -> list[dict[int, list[County]]]:
    """One rural area is left to the first issuer, and two of its counties to nobody."""
    by_area = {area: counties_in(area) for area in RATING_AREAS}
    lonely = draw.choice(_RURAL_AREAS)
    bare = draw.sample(by_area[lonely], 2)
    footprints = [{area: [c for c in every if c not in bare] for area, every in by_area.items()}]
    contested = [area for area in by_area if area != lonely]
    draw.shuffle(contested)
    for number in range(count - 1):
        # Each starts two areas along, so that a few issuers contest them all.
        areas = (contested * 2)[2 * number % len(contested) :][: draw.randint(2, 4)]
        footprint = {}
        for area in sorted(areas):
            left = draw.sample(by_area[area], draw.randint(0, len(by_area[area]) // 4))
            footprint[area] = [county for county in by_area[area] if county not in left]
        footprints.append(footprint)
    return footprints


def _designs(draw: Random, market: str, number: int, plans: int) -> list[Design]:
    individual = market == INDIVIDUAL
    non_ehb = draw.choice((1.0, 1.0, 1.002, 1.004))
    designs = []
    for slot in range(plans):
        place = slot % len(_METAL_CYCLE)
        catastrophic = individual and number % 3 == 0 and slot == _CATASTROPHIC_SLOT
        metal = "Catastrophic" if catastrophic else _METAL_CYCLE[place]
        network = NARROW if number % 2 == 0 and place in (2, 5, 6) else BROAD
        metal_av = round(draw.uniform(*_METAL_AVS[metal]), 3)
        designs.append(
            Design(
                slot,
                f"{_NAMES[number % len(_NAMES)]} {network} {metal} {slot + 1}",
                metal,
                metal_av,
                usual_pricing_av=metal_av + draw.uniform(-0.005, 0.015),
                phase=draw.uniform(0, math.tau),
                on_exchange=individual and place != _OFF_EXCHANGE_SLOT,
                network=network,
                non_ehb=non_ehb,
                catastrophic=0.8 if catastrophic else 1.0,
                popularity=_POPULARITY[metal] * draw.uniform(0.5, 1.5),
            )
        )
    # The URRT lists each product's plans together.
    return sorted(designs, key=lambda design: design.network)
