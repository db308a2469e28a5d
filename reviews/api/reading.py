"""What the routes of approved rates share: who sees what, the filters, the pages and the ETag."""

import hashlib
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from django.core.signing import BadSignature, Signer
from django.db.models import Max, Min, QuerySet
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.cache import get_conditional_response, patch_cache_control, patch_vary_headers
from django.utils.http import content_disposition_header
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers
from rest_framework.exceptions import APIException, Throttled, ValidationError
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import AllowAny
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from filings.api.authentication import has_scope, user_of
from filings.api.pagination import BAD_CURSOR, Pages
from filings.api.throttling import Downloads
from filings.models.filings import YEARS
from filings.models.people import User
from filings.models.tokens import Scope
from ratecalc.templates import vocabulary
from reviews.api.fields import CountyField, Moment, Word
from reviews.models.approved_rates import ApprovedRate, ApprovedRateQuerySet, RateChange
from reviews.models.restorations import Restoration, last_restoration
from reviews.rates.snapshots import BEGINNING, Snapshot

SETTLING = timedelta(minutes=5)
"""Longer than any transaction, and than the gap between two hosts' clocks."""

IF_NONE_MATCH = OpenApiParameter(
    "If-None-Match", str, OpenApiParameter.HEADER, description="The ETag of an earlier answer."
)
NOT_MODIFIED = OpenApiResponse(description="Nothing has changed since the answer with that ETag.")
RESTORED = OpenApiResponse(description="The database was restored. Start over.")


def early_reader(request: Request) -> User | None:
    """The asker, if their token may see rates before release."""
    return user_of(request) if has_scope(request, Scope.UNPUBLISHED_RATES) else None


def snapshot_for(request: Request) -> Snapshot:
    return Snapshot.of(early_reader(request))


class Filters(serializers.Serializer[Any]):
    year = serializers.IntegerField(required=False, min_value=YEARS[0], max_value=YEARS[-1])
    market = Word(list(vocabulary.MARKET_NAMES), required=False)
    issuer = serializers.RegexField(
        r"^[0-9]{5}$", required=False, error_messages={"invalid": "An issuer id has five digits."}
    )
    plan = serializers.CharField(required=False, help_text="A HIOS plan id: 53789PA0100008.")
    rating_area = serializers.IntegerField(required=False, min_value=1, max_value=99)
    county = CountyField(required=False)
    metal = Word(vocabulary.METALS, required=False)
    on = serializers.DateField(required=False, help_text="A day that the rates cover.")

    def validate_plan(self, text: str) -> str:
        if vocabulary.PLAN_ID.fullmatch(plan := vocabulary.plan_id(text)):
            return plan
        raise ValidationError("A plan id is five digits, the state's letters and seven digits.")


class ChangeFilters(Filters):
    changed_since = Moment(
        required=False,
        help_text="Only the issuers and markets that have changed since, each in full. "
        "Send the `as_of` of your last pull.",
    )


_COLUMNS = {
    "year": "effective_date__year",
    "market": "market",
    "issuer": "carrier__issuer_id",
    "plan": "plan_id",
    "rating_area": "rating_area",
    "metal": "approved_plan__metal",
}


def matching(asked: dict[str, Any]) -> ApprovedRateQuerySet:
    """Whoever may see them: the caller adds a snapshot's condition."""
    rates = ApprovedRate.objects.filter(
        **{column: asked[name] for name, column in _COLUMNS.items() if name in asked}
    )
    rates = rates.on(asked["on"]) if "on" in asked else rates
    return rates.in_county(asked["county"]) if "county" in asked else rates


def ids_after(rows: QuerySet[Any], after: int, most: int) -> list[int]:
    """Ids first, so that the database sorts an index and not every matching row."""
    return list(rows.filter(pk__gt=after).order_by("pk").values_list("pk", flat=True)[:most])


class Place(NamedTuple):
    """A cursor: how far a reader has come, and the state that its first page showed."""

    after: int
    approved_by: datetime
    released_by: datetime
    as_of: datetime
    """Whatever the reader has yet to learn counts as changed since this moment."""


def _first_place(snapshot: Snapshot, settled_by: datetime) -> Place:
    known = RateChange.objects.filter(snapshot.knows("approved_at"))
    last = known.aggregate(last=Max("approved_at"))["last"] or BEGINNING
    if snapshot.sees_all:
        return Place(0, last, BEGINNING, as_of=last)
    # A release takes effect by the clock, so an approval just before it may commit just after.
    moments = [last, *(release.at for release in snapshot.releases)]
    as_of = max((moment for moment in moments if moment <= settled_by), default=BEGINNING)
    return Place(0, last, snapshot.released_by, as_of)


class StartOver(APIException):
    status_code = 410
    default_code = "start_over"
    default_detail = (
        "The database was restored from a backup since your last pull. Discard the rates that you "
        "hold, and start over with no `changed_since` and no cursor."
    )


def _may_hold_lost_rates(since: datetime | None, restoration: Restoration) -> bool:
    if since is None or since >= restoration.restored_at:
        return False
    # Some clients ask for everything by naming a day before any rate was approved.
    first = RateChange.objects.aggregate(first=Min("approved_at"))["first"]
    return since == BEGINNING or first is None or since >= min(first, restoration.backup_made_at)


def _signer() -> Signer:
    # Signed, or a forged cursor could ask for a state between two releases.
    return Signer(salt="approved rates")


def _cursor(place: Place) -> str:
    return _signer().sign_object([place.after, *(moment.isoformat() for moment in place[1:])])


def _place(cursor: str) -> Place:
    try:
        after, *moments = _signer().unsign_object(cursor)
    except BadSignature as error:
        raise ValidationError(BAD_CURSOR) from error
    return Place(after, *map(datetime.fromisoformat, moments))


class PinnedPages(Pages):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        del page["properties"]["previous"]
        described = {"description": "Send it as `changed_since` next time."}
        page["properties"]["as_of"] = {"type": "string", "format": "date-time", **described}
        page["required"] = ["next", "results", "as_of"]
        return page


class Csv(BaseRenderer):
    media_type, format = "text/csv", "csv"


class ReadingView(GenericAPIView[Any]):
    """Every page of one walk shows the state at its first, whatever is approved meanwhile."""

    permission_classes = [AllowAny]
    pagination_class = PinnedPages
    queryset = ApprovedRate.objects.none()
    filters: type[Filters] = Filters

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        form = self.filters(data=request.query_params)
        form.is_valid(raise_exception=True)
        self.asked: dict[str, Any] = form.validated_data
        pages = self.pagination_class()
        self.page_size, self.notice = pages.get_page_size(request), pages.notice()
        settled_by, snapshot = timezone.now() - SETTLING, snapshot_for(request)
        cursor = request.query_params.get("cursor")
        restoration = last_restoration()
        self.place = _place(cursor) if cursor else _first_place(snapshot, settled_by)
        if restoration and self.place.as_of < restoration.restored_at:
            if cursor:
                raise StartOver
            self.place = self.place._replace(as_of=restoration.restored_at)
        if restoration and _may_hold_lost_rates(self.asked.get("changed_since"), restoration):
            raise StartOver
        self.snapshot = snapshot.back_to(self.place.approved_by, self.place.released_by)

    def in_force(self) -> ApprovedRateQuerySet:
        return matching(self.asked).filter(self.snapshot.in_force())

    def page_of(self, rows: QuerySet[Any]) -> tuple[list[int], str | None]:
        """The ids on this page, and the address of the next."""
        ids = ids_after(rows, self.place.after, self.page_size + 1)
        if len(ids) <= self.page_size:
            return ids, None
        cursor = _cursor(self.place._replace(after=ids[-2]))
        return ids[:-1], replace_query_param(self.request.build_absolute_uri(), "cursor", cursor)

    @property
    def as_of(self) -> str:
        return self.place.as_of.astimezone(UTC).isoformat().replace("+00:00", "Z")

    @property
    def is_download(self) -> bool:
        return self.request.accepted_renderer.format != "json"

    def download(self, name: str, answer: Callable[[], HttpResponseBase]) -> HttpResponseBase:
        """All the matches in one file."""
        request, form = self.request, self.request.accepted_renderer.format
        if paged := {"cursor", "changed_since"} & set(request.query_params):
            raise ValidationError(
                {each: ["A download holds all that is in force."] for each in paged}
            )

        def attached() -> HttpResponseBase:
            if not (throttle := Downloads()).allow_request(request, self):
                raise Throttled(throttle.wait())
            response = answer()
            disposition = content_disposition_header(True, f"{name}.{form}")
            response["Content-Disposition"], response["As-Of"] = disposition or "", self.as_of
            return response

        asked = self.snapshot, self.place, form, request.get_full_path()
        return self.unless_unchanged(asked, attached)

    def unless_unchanged(
        self, content: object, answer: Callable[[], HttpResponseBase]
    ) -> HttpResponseBase:
        """A 304, or else `answer()`. `content` is all that the answer depends on."""
        etag = f'"{hashlib.sha256(repr(content).encode()).hexdigest()[:32]}"'
        response = get_conditional_response(self.request, etag) or answer()
        response["ETag"] = etag
        patch_cache_control(
            response, no_cache=True, **{"private": True} if self.request.auth else {}
        )
        patch_vary_headers(response, ["Authorization"])
        return response
