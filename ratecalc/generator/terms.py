"""The fees and prescribed factors that an issuer prices with in one year."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple, Self

from ratecalc.generator.issuers import Design
from ratecalc.parameters import HOME_STATE, Parameters, shipped_years
from ratecalc.templates.vocabulary import INDIVIDUAL

# The fee was a national total, so each issuer estimated its own share of premium.
_INSURER_FEE = 0.025


class Reinsurance(NamedTuple):
    attachment: float
    cap: float
    coinsurance: float


@dataclass(frozen=True)
class Terms:
    year: int
    review_threshold: float
    user_fee: float
    """For risk adjustment, PMPM."""
    pcori: float
    """Per member per year."""
    insurer_fee: float
    income_tax: float
    exchange_fee: float
    csr_factor: float
    morbidity: float
    reinsurance: Reinsurance | None
    age_ratio: float = inf
    out_of_pocket: tuple[float, ...] = ()
    """The limit of a standard plan, and of the 73%, 87% and 94% variants."""

    @classmethod
    def of(cls, year: int, market: str) -> Self:
        """An issuer must price with something: where a year has no value, the latest before it."""
        earlier = [year, *(each for each in reversed(shipped_years()) if each < year)]
        years = [Parameters().for_filing(HOME_STATE, each) for each in earlier]

        def latest(name: str, otherwise: float = 0) -> float:
            found = (parameters.setting(name) for parameters in years)
            return next((setting.value for setting in found if setting), otherwise)

        def individual(name: str, otherwise: float = 0) -> float:
            return latest(name, otherwise) if market == INDIVIDUAL else otherwise

        reinsurance = Reinsurance(*(individual(f"reinsurance_{x}") for x in Reinsurance._fields))
        return cls(
            year,
            review_threshold=latest("review_threshold"),
            user_fee=latest("risk_adjustment_fee"),
            pcori=latest("pcori_fee"),
            insurer_fee=latest("insurer_fee") * _INSURER_FEE,
            income_tax=latest("income_tax"),
            exchange_fee=individual("exchange_fee"),
            csr_factor=individual("csr_factor", 1),
            morbidity=individual("morbidity_factor", 1),
            reinsurance=reinsurance if reinsurance.coinsurance else None,
            age_ratio=latest("age_ratio", inf),
            out_of_pocket=tuple(
                latest(f"out_of_pocket_maximum{level}") for level in ("", "_73", "_87", "_94")
            ),
        )

    def csr_load(self, design: Design) -> float:
        return self.csr_factor if design.on_exchange and design.metal == "Silver" else 1.0

    def paid_share(self, design: Design) -> float:
        """Of a plan's allowed claims, with the cost-sharing reductions that the issuer bears."""
        return design.pricing_av(self.year) * self.csr_load(design)
