from datetime import date
from functools import cache
from operator import itemgetter
from typing import Any

import orjson
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.views import APIView

from filings.api.requests import StorableJSONParser, unknown
from ratecalc.exports.puf_writer import decimals
from ratecalc.rating.household import (
    CATASTROPHIC_AGE_LIMIT,
    PARENTS,
    RELATIONSHIPS,
    Member,
    may_be_parents,
    may_buy_catastrophic,
    placings,
)
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.api.fields import CountyField, Dollars, Limit, Word, ZipCode
from reviews.api.plans import PlanHeadingSerializer
from reviews.api.reading import early_reader
from reviews.rates.price_lists import Offer, PriceList, left_open, price_list
from reviews.rates.quotes import OLDEST, Quote

MOST_MEMBERS = 30


class Exact(serializers.Serializer[Any]):
    # A misspelt "tobacco" that was ignored would give a wrong premium.
    def to_internal_value(self, data: Any) -> Any:
        strange = set(data) - set(self.fields) if isinstance(data, dict) else ()
        if strange:
            raise ValidationError({name: [unknown(name, self.fields)] for name in sorted(strange)})
        return super().to_internal_value(data)


class MemberSerializer(Exact):
    age = serializers.IntegerField(required=False, min_value=0, max_value=OLDEST)
    date_of_birth = serializers.DateField(required=False, help_text="In place of `age`.")
    tobacco = serializers.BooleanField(default=False)
    child = serializers.BooleanField(
        required=False, help_text="In place of `relationship`: false for a subscriber or spouse."
    )
    relationship = Word(
        RELATIONSHIPS,
        required=False,
        help_text="A subscriber or spouse is always charged. If left out, under 21 means child.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("age" in attrs) == ("date_of_birth" in attrs):
            raise ValidationError("Give either `age` or `date_of_birth`.")
        if relationship := attrs.pop("relationship", None):
            child = relationship not in PARENTS
            if attrs.setdefault("child", child) != child:
                raise ValidationError("`child` contradicts `relationship`.")
        return attrs


class HouseholdSerializer(Exact):
    county = CountyField()
    zip_code = ZipCode(required=False)
    date = serializers.DateField(
        help_text="When coverage starts. It sets the ages and the quarter."
    )
    market = Word(list(MARKET_NAMES))
    members = serializers.ListField(child=MemberSerializer(), min_length=1, max_length=MOST_MEMBERS)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        members = [_member(n, each, attrs["date"]) for n, each in enumerate(attrs["members"])]
        unsaid = [n for n, each in enumerate(attrs["members"]) if "child" not in each]
        assumed = [
            f"members.{n} was rated as a child. Give its `relationship`, as a parent costs more."
            for n in may_be_parents(members, unsaid)
        ]
        return attrs | {"members": members, "assumptions": assumed}


def _member(number: int, said: dict[str, Any], start: date) -> Member:
    if "age" in said:
        return Member(**said)
    born = said["date_of_birth"]
    if born > start or start.year - born.year > OLDEST:
        fault = f"It must be on or before `date`, and within {OLDEST} years of it."
        raise ValidationError({"members": {str(number): {"date_of_birth": [fault]}}})
    return Member.born_on(born, start, said["tobacco"], said.get("child", True))


class ShareSerializer(serializers.Serializer[Any]):
    age = serializers.IntegerField(source="member.age")
    tobacco = serializers.BooleanField(source="member.tobacco")
    age_band = serializers.CharField(source="band")
    charged = serializers.BooleanField(help_text="False for a child beyond the three oldest.")
    premium = Dollars(source="cents")


class PriceSerializer(serializers.Serializer[Any]):
    premium = Dollars(source="cents", help_text="For a month, before any tax credit.")
    members = ShareSerializer(source="shares", many=True, help_text="In the order asked.")
    deductible = Limit(
        source="plan.standard.deductible", help_text="One person's, in the standard variant."
    )
    out_of_pocket = Limit(source="plan.standard.out_of_pocket", help_text="Likewise, the maximum.")
    rate_id = serializers.IntegerField(source="rate.pk", help_text="The result of `rates/` used.")
    limited = serializers.BooleanField(
        source="plan.is_catastrophic",
        help_text=f"Catastrophic: only for those under {CATASTROPHIC_AGE_LIMIT} or exempt.",
    )
    needs_exemption = serializers.BooleanField(help_text="It is limited, and a member is too old.")
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="What may keep the household from buying it."
    )


class QuoteSerializer(PlanHeadingSerializer, PriceSerializer):
    def to_representation(self, instance: Quote) -> dict[str, Any]:
        return {**PlanHeadingSerializer(instance.plan).data, **PriceSerializer(instance).data}


class QuotesSerializer(serializers.Serializer[Any]):
    county = serializers.CharField(source="county.name")
    rating_area = serializers.IntegerField(source="county.rating_area")
    assumptions = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="What was left unsaid, and bears on the premium.",
    )
    results = QuoteSerializer(many=True)


_HOUSEHOLD = {
    "county": "Lancaster",
    "date": "2020-01-01",
    "market": "individual",
    "members": [{"age": 45, "tobacco": False}, {"date_of_birth": "2004-06-30"}],
}


class Quotes(APIView):
    # The serializers only describe the answer. Using them would take most of the time.
    permission_classes = [AllowAny]
    parser_classes = [StorableJSONParser]

    @extend_schema(
        request=HouseholdSerializer,
        responses=QuotesSerializer,
        examples=[OpenApiExample("A parent and a child", _HOUSEHOLD, request_only=True)],
    )
    def post(self, request: Request) -> HttpResponse:
        """What each plan sold in the county would cost a household, cheapest first."""
        asked = _household_form().run_validation(request.data)
        county = asked["county"]
        offers = price_list(early_reader(request), asked["date"].year, asked["market"], county)
        answer = {
            "county": county.name,
            "rating_area": county.rating_area,
            "assumptions": asked["assumptions"],
            "results": _results(offers, asked),
        }
        return HttpResponse(orjson.dumps(answer), content_type="application/json")


@cache
def _household_form() -> HouseholdSerializer:
    """It takes longer to make than to use, and `run_validation` leaves nothing in it."""
    return HouseholdSerializer()


def _results(offers: PriceList, asked: dict[str, Any]) -> orjson.Fragment:
    """Written a member at a time across all the plans, from pieces that orjson has escaped.

    A dictionary for each plan and member takes two fifths longer.
    """
    members, found = asked["members"], list[tuple[int, str, str]]()
    too_old = not may_buy_catastrophic(members)
    for ages, alike in offers.items():
        sold, notes = _sold(alike, asked["date"], asked["county"].fips, asked.get("zip_code"))
        columns, people = [], []
        for member, (band, tobacco, charged) in zip(members, placings(ages, members), strict=True):
            cents = [offer.cents[tobacco][band] * charged for offer in sold]
            who = {"age": member.age, "tobacco": member.tobacco}
            opening = left_open(who | {"age_band": ages[band], "charged": charged})
            columns.append(cents)
            people.append([f'{opening}"premium":"{premium}"}}' for premium in decimals(cents)])
        totals = list(map(sum, zip(*columns, strict=True)))
        shares = map(",".join, zip(*people, strict=True))
        found += [
            (
                total,
                offer.plan_id,
                f'{offer.opening}"premium":"{premium}","members":[{each}],"needs_exemption":'
                f"{'true' if too_old and offer.described['limited'] else 'false'},"
                f'"notes":{orjson.dumps(said).decode() if said else "[]"}}}',
            )
            for offer, total, premium, each, said in zip(
                sold, totals, decimals(totals), shares, notes, strict=True
            )
        ]
    return orjson.Fragment(f"[{','.join(map(itemgetter(2), sorted(found)))}]")


def _sold(
    offers: list[Offer], day: date, fips: str, zip_code: str | None
) -> tuple[list[Offer], list[list[str]]]:
    """Those on sale there and then, and the notes on each."""
    sold, all_notes = [], []
    for offer in offers:
        notes = offer.notes.get(fips)
        if notes is None or not offer.effective <= day <= offer.expiration:
            continue
        if zip_code and fips in offer.zip_codes:
            if zip_code not in offer.zip_codes[fips]:
                continue
            notes = offer.notes_within
        sold.append(offer)
        all_notes.append(notes)
    return sold, all_notes


urlpatterns = [path("quotes/", Quotes.as_view(), name="quotes")]
