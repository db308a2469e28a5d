"""Approved rates: as pages of JSON, as the Rate PUF, or as the Rates Table Template or its XML."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import orjson
from django.db.models import Case, F, TextField, When
from django.db.models.functions import Cast
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request

from filings.models.plans import PREMIUM_FIELDS
from filings.web.downloads import measured
from ratecalc.exports import puf_writer, rates_writer
from ratecalc.exports.rates_xml import rates_xml
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.api.fields import Dollars, Moment
from reviews.api.reading import (
    IF_NONE_MATCH,
    NOT_MODIFIED,
    RESTORED,
    Csv,
    Filters,
    PinnedPages,
    ReadingView,
    ids_after,
    matching,
)
from reviews.models.approved_rates import ApprovedRate, ApprovedRateQuerySet

LARGEST_WORKBOOK = 4000
"""Results: 100 plans in nine areas and four quarters fit. It is built while the client waits."""
_CHUNK = 500
# Read as text: orjson decodes the arrays several times faster than the JSON field would.
_ARRAYS = [Cast(name, TextField()) for name in PREMIUM_FIELDS[-3:]]


class RateSerializer(serializers.Serializer[Any]):
    """One plan's monthly premiums in one rating area and period."""

    id = serializers.IntegerField()
    issuer_id = serializers.CharField()
    market = serializers.ChoiceField(list(MARKET_NAMES))
    plan_id = serializers.CharField()
    rating_area = serializers.IntegerField()
    effective_date = serializers.DateField()
    expiration_date = serializers.DateField(help_text="The last day covered.")
    ages = serializers.ListField(child=serializers.CharField())
    non_tobacco = serializers.ListField(child=Dollars(), help_text="One for each of `ages`.")
    tobacco = serializers.ListField(
        child=Dollars(), allow_null=True, help_text="Null where tobacco use is not rated."
    )
    approved_at = serializers.DateTimeField()
    superseded_at = serializers.DateTimeField(allow_null=True, help_text="Null while in force.")


class RateFilters(Filters):
    changed_since = Moment(
        required=False,
        help_text="Only what you could not have known then, superseded rates included. "
        "Send the `as_of` of your last pull.",
    )


class RatePages(PinnedPages):
    page_size = 1000


class Xml(BaseRenderer):
    media_type, format = "application/xml", "xml"


class Workbook(BaseRenderer):
    media_type, format = rates_writer.CONTENT_TYPE, "xlsx"


class Rates(ReadingView):
    # The renderers only name the formats, and the serializer only describes a result. Passing
    # each premium through a serializer field would take most of the time.
    renderer_classes = [JSONRenderer, Csv, Workbook, Xml]
    pagination_class = RatePages
    filters = RateFilters

    @extend_schema(
        parameters=[RateFilters, IF_NONE_MATCH],
        responses={
            (200, JSONRenderer.media_type): RateSerializer(many=True),
            (200, Csv.media_type): OpenApiTypes.STR,
            (200, Workbook.media_type): OpenApiTypes.BINARY,
            (200, Xml.media_type): OpenApiTypes.STR,
            304: NOT_MODIFIED,
            410: RESTORED,
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        """Approved rates in force: one result for each plan, rating area and period.

        `format=csv` gives them all in the columns of the CMS Rate PUF, `format=xlsx` in the
        layout of the Rates Table Template, and `format=xml` as that template's finalized XML.
        """
        if self.is_download:
            return self.download("rates", self._file)
        content = self.snapshot, self.place, "json", request.get_full_path()
        return self.unless_unchanged(content, self._page)

    def _page(self) -> HttpResponse:
        rates, since = self.in_force(), self.asked.get("changed_since")
        if since:
            rates = matching(self.asked).changed_since(since, self.snapshot)
        superseded = Case(When(self.snapshot.knows("superseded_at"), then=F("superseded_at")))
        ids, following = self.page_of(rates)
        rows = _rows(ids, "market", superseded)
        page = {"next": following, "as_of": self.place.as_of, "results": list(map(_result, rows))}
        body = orjson.dumps(page | self.notice, option=orjson.OPT_UTC_Z)
        return HttpResponse(body, content_type=JSONRenderer.media_type)

    def _file(self) -> HttpResponseBase:
        form, rates = self.request.accepted_renderer, self.in_force()
        if isinstance(form, Workbook):
            return HttpResponse(_workbook(rates), form.media_type)
        text = _puf(rates) if isinstance(form, Csv) else _xml(rates)
        return measured(map(str.encode, text), f"{form.media_type}; charset=utf-8")


def _rows(ids: list[int], *more: Any) -> Any:
    rates = ApprovedRate.objects.filter(pk__in=ids).order_by("pk")
    return rates.values_list(
        "pk", "carrier__issuer_id", "approved_at", *PREMIUM_FIELDS[:-3], *_ARRAYS, *more
    )


def _rate_set(row: tuple[Any, ...]) -> RateSet:
    return RateSet._make((*row[3:7], *(text and orjson.loads(text) for text in row[7:10])))


def _result(row: tuple[Any, ...]) -> dict[str, Any]:
    (pk, issuer_id, approved_at, *_, market, superseded_at), rates = row, _rate_set(row)
    return {
        "id": pk,
        "issuer_id": issuer_id,
        "market": market,
        "plan_id": rates.plan,
        "rating_area": rates.area,
        "effective_date": rates.effective,
        "expiration_date": rates.expiration,
        "ages": rates.ages,
        "non_tobacco": puf_writer.decimals(rates.non_tobacco),
        "tobacco": puf_writer.decimals(rates.tobacco) if rates.tobacco else None,
        "approved_at": approved_at,
        "superseded_at": superseded_at,
    }


def _puf(rates: ApprovedRateQuerySet) -> Iterator[str]:
    """A short query for each chunk, so that few rates are in memory at a time."""
    yield puf_writer.HEADER
    after = 0
    while ids := ids_after(rates, after, _CHUNK):
        yield "".join([puf_writer.puf_lines(_rate_set(row), *row[1:3]) for row in _rows(ids)])
        after = ids[-1]


def _bounded(rates: ApprovedRateQuerySet, file: str) -> list[int]:
    ids = ids_after(rates, 0, LARGEST_WORKBOOK + 1)
    if len(ids) > LARGEST_WORKBOOK:
        fault = f"{file} holds at most {LARGEST_WORKBOOK:,} results. Filter them, or take CSV."
        raise ValidationError({"format": [fault]})
    return ids


def _workbook(rates: ApprovedRateQuerySet) -> bytes:
    return rates_writer.write_rates(map(_rate_set, _rows(_bounded(rates, "A workbook"))))


def _xml(rates: ApprovedRateQuerySet) -> Iterator[str]:
    by_issuer = defaultdict(list)
    for row in _rows(_bounded(rates, "An XML file")):
        by_issuer[row[1]].append(row)
    return rates_xml({issuer: map(_rate_set, by_issuer[issuer]) for issuer in sorted(by_issuer)})


urlpatterns = [path("rates/", Rates.as_view(), name="rates")]
