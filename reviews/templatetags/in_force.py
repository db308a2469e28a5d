from django import template

from reviews.decisions.in_force import rates_since

register = template.Library()
register.filter(rates_since)
