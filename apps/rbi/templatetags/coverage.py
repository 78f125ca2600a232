from django import template

from apps.rbi.coverage import counted_mechanisms, follows_third_edition

register = template.Library()
register.filter(counted_mechanisms)
register.filter(follows_third_edition)
