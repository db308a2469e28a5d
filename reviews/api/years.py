"""A plan year's set-up, and the Bulletin notice of its markets."""

from typing import Any

from django.http import FileResponse, Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FilingView
from filings.models.people import DEPARTMENT
from filings.parameters import plan_years
from filings.services.guards import require_role
from filings.services.parameters import NewValue
from filings.web.downloads import attachment
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.desk.year import YEARLY, YearlyFigure, season_of, yearly_figures
from reviews.models.seasons import CALENDAR
from reviews.public import bulletin
from reviews.services.reasons import LONGEST_REASON
from reviews.services.seasons import reword_notice, set_up_year


class CalendarSerializer(serializers.Serializer[Any]):
    filings_due = serializers.DateField(required=False, allow_null=True)
    publication_on = serializers.DateField(required=False, allow_null=True)
    final_on = serializers.DateField(required=False, allow_null=True)


class YearlyFigureSerializer(serializers.Serializer[YearlyFigure]):
    name = serializers.CharField(source="definition.name")
    value = serializers.FloatField(source="setting.value", allow_null=True)
    source = serializers.CharField(source="setting.source", allow_null=True)  # type: ignore[assignment]
    confirmed = serializers.BooleanField(source="setting.confirmed", allow_null=True)
    last_year = serializers.FloatField(source="last_year.value", allow_null=True)
    published = serializers.CharField(source="definition.published")
    rules = serializers.ListField(child=serializers.CharField(), source="definition.rules")
    is_missing = serializers.BooleanField(help_text="Its rules wait on it.")


class YearSerializer(CalendarSerializer):
    figures = YearlyFigureSerializer(many=True)


class NewValueSerializer(serializers.Serializer[Any]):
    name = serializers.ChoiceField(list(YEARLY))
    value = serializers.FloatField(allow_null=True, help_text="3% is 0.03. Null takes it back.")
    source = serializers.CharField(max_length=300, default="")  # type: ignore[assignment]
    confirmed = serializers.BooleanField(default=True)


class SetUpYearSerializer(CalendarSerializer):
    figures = NewValueSerializer(many=True, required=False)


class NoticeWordingSerializer(serializers.Serializer[Any]):
    opening = serializers.CharField(max_length=LONGEST_REASON)
    filing = serializers.CharField(max_length=LONGEST_REASON)
    closing = serializers.CharField(max_length=LONGEST_REASON)


class YearView(FilingView):
    def year(self) -> int:
        require_role(self.user, *DEPARTMENT)
        if self.kwargs["year"] not in plan_years():
            raise Http404
        return int(self.kwargs["year"])


class Year(YearView):
    @extend_schema(responses=YearSerializer)
    def get(self, request: Request, year: int) -> Response:
        """The yearly figures and the calendar. For the Department."""
        season = season_of(self.year())
        found = {name: getattr(season, name) for name in CALENDAR}
        return Response(YearSerializer(found | {"figures": yearly_figures(year)}).data)

    @extend_schema(request=SetUpYearSerializer, responses=YearSerializer)
    def post(self, request: Request, year: int) -> Response:
        """Set those that are given, all or none. For supervisors."""
        year, said = self.year(), self.validated(SetUpYearSerializer)
        set_up_year(self.user, year, [NewValue(**each) for each in said.pop("figures", [])], said)
        return self.get(request, year)


class NoticeWording(YearView):
    serializer_class = NoticeWordingSerializer

    def get(self, request: Request, year: int) -> Response:
        """The wording of the Bulletin notice. For the Department."""
        return Response(bulletin.wording_for(self.year()))

    def put(self, request: Request, year: int) -> Response:
        reword_notice(self.user, self.year(), self.validated(NoticeWordingSerializer))
        return self.get(request, year)


class NoticeAsWord(YearView):
    @extend_schema(responses=FILE, operation_id="years_notice_word_retrieve")
    def get(self, request: Request, year: int, market: str) -> FileResponse:
        """The Bulletin notice of a market's proposed rates, as Word. For the Department."""
        year = self.year()
        notice = bulletin.notice_of(year, market) if market in MARKET_NAMES else None
        if notice is None:
            raise Http404
        return attachment(bulletin.notice_docx(notice), bulletin.notice_name(year, market))


urlpatterns = [
    path("years/<int:year>/", Year.as_view(), name="year"),
    path("years/<int:year>/notice/", NoticeWording.as_view(), name="bulletin"),
    path("years/<int:year>/notice/<slug:market>/", NoticeAsWord.as_view(), name="bulletin-word"),
]
