from typing import Any

from django import forms
from django.forms.renderers import DjangoTemplates, TemplatesSetting


class Renderer(TemplatesSetting):
    """`{{ form }}` gives our own markup; widgets keep Django's."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    _widgets = DjangoTemplates()

    def get_template(self, template_name: str) -> Any:
        if template_name.startswith("django/"):
            return self._widgets.get_template(template_name)
        return super().get_template(template_name)


class ManyCheckboxes(forms.CheckboxSelectMultiple):
    """For a long list. Django's own renders three templates for each box."""

    template_name = "forms/checkboxes.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")
