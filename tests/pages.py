"""The address of every page that names a record, read from the URL table."""

from django.urls import URLResolver, get_resolver, reverse


def _patterns(patterns):
    for each in patterns:
        yield from _patterns(each.url_patterns) if isinstance(each, URLResolver) else [each]


def first_of(model):
    return model.objects.order_by("pk").first().pk


def record_pages():
    """By name, each for the first record of its kind."""
    found = {}
    for pattern in _patterns(get_resolver().url_patterns):
        if model := getattr(pattern.callback, "view_initkwargs", {}).get("model"):
            arguments = dict.fromkeys(pattern.pattern.converters, 1) | {"pk": first_of(model)}
            found[pattern.name] = reverse(pattern.name, kwargs=arguments)
    assert len(found) > 60
    return found
