"""The addresses that every kind of record has."""

from typing import Any

from django.urls import URLPattern, path
from django.views import View
from django_stubs_ext import StrOrPromise

from apps.core.forms import RecordForm
from apps.core.views.lists import HistoryPage
from apps.core.views.records import AddPage, DeletePage, EditPage


def record_urls(prefix: str, form: type[RecordForm], *, tabbed: bool = False, **pages: Any) -> list[URLPattern]:
    """Edit, delete and history under `prefix`/<id>/, and each of `pages`, all named "<kind>-<page>".

    A page given as None is left out. `detail` is the record's own address.
    """
    model = form._meta.model
    standard = {
        "edit": EditPage.as_view(model=model, form_class=form),
        "delete": DeletePage.as_view(model=model),
        "history": HistoryPage.as_view(model=model, is_tab=tabbed),
    }
    return page_urls(prefix, model, **standard | pages)


def add_url(route: str, form: type[RecordForm], title: StrOrPromise) -> URLPattern:
    """The page that adds a record under the parent whose id is in `route`."""
    model = form._meta.model
    view = AddPage.as_view(model=model.parent_model(), form_class=form, title=title)
    return path(route, view, name=f"{model.kind_name()}-add")


def page_urls(prefix: str, model: Any, **pages: Any) -> list[URLPattern]:
    urls = []
    for page, view in pages.items():
        name = page.replace("_", "-")
        if isinstance(view, type) and issubclass(view, View):
            view = view.as_view(model=model)
        if view is not None:
            ending = "" if page == "detail" else f"{name}/"
            urls.append(path(f"{prefix}/<int:pk>/{ending}", view, name=f"{model.kind_name()}-{name}"))
    return urls
