"""A plan year as it is set up: its yearly figures beside last year's, and its calendar."""

from datetime import date, timedelta
from typing import NamedTuple

from filings.parameters import current_parameters
from ratecalc.parameters import DEFINITIONS, HOME_STATE, Definition, Parameters, Setting
from ratecalc.parameters.pcori import pcori_amounts
from ratecalc.rules import RULES
from ratecalc.rules.registry import Rule
from reviews.models.seasons import Season

YEARLY = {name: each for name, each in DEFINITIONS.items() if each.is_yearly}


class YearlyFigure(NamedTuple):
    definition: Definition
    setting: Setting | None
    last_year: Setting | None
    stand_in: str
    """What is used until the year has a value, where anything is."""

    @property
    def shown(self) -> str:
        return self.definition.show(self.setting.value) if self.setting else ""

    @property
    def last_shown(self) -> str:
        return self.definition.show(self.last_year.value) if self.last_year else ""

    @property
    def is_missing(self) -> bool:
        return not (self.setting or self.stand_in or self.definition.optional)

    @property
    def rules(self) -> list[Rule]:
        return [RULES[id] for id in self.definition.rules]


def yearly_figures(year: int) -> list[YearlyFigure]:
    everything = current_parameters()
    now, before = (everything.for_filing(HOME_STATE, each) for each in (year, year - 1))
    return [
        YearlyFigure(definition, now.setting(name), before.setting(name), _stand_in(now, name))
        for name, definition in YEARLY.items()
    ]


def _stand_in(parameters: Parameters, name: str) -> str:
    if name != "pcori_fee" or parameters.setting(name):
        return ""
    for year, fee in pcori_amounts(parameters).items():
        return f"{DEFINITIONS[name].show(fee.value)}, the amount of {year}"
    return ""


def season_of(year: int) -> Season:
    return Season.objects.filter(pk=year).first() or Season(pk=year)


def planned_clock(season: Season, parameters: Parameters) -> tuple[date, date] | None:
    """The end of comment and the deemer date, for a filing that keeps to the calendar."""
    start = season.filings_due if parameters.comment_from_receipt else season.publication_on
    if start is None:
        return None
    comment_ends = start + timedelta(parameters.comment_days)
    return comment_ends, comment_ends + timedelta(parameters.review_days)
