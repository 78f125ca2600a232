from typing import Any, ClassVar, Generic, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.generic import TemplateView
from django_stubs_ext import StrOrPromise

from apps.core.records import Record
from apps.core.rights import Right, actor_of

AnyRecord = TypeVar("AnyRecord", bound=Record)
CURRENT_SITE = "current_site"


class RecordPage(TemplateView, Generic[AnyRecord]):
    """Answers 404 for a record that the user may not see, and 403 without the page's right."""

    model: type[AnyRecord] = None  # type: ignore[assignment]
    right: ClassVar[Right] = Right.READ
    title: StrOrPromise = ""
    # Whether the page is a tab under its record's header, templates/headers/<kind>.html.
    is_tab = False
    record: AnyRecord

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.actor = actor_of(request)
        self.record = get_object_or_404(self.model.objects.visible_to(self.actor), pk=kwargs["pk"])
        if not self.record.allows(self.actor, self.required_right()):
            raise PermissionDenied
        site_id = self.record.ancestor_id("site")
        if site_id and request.session.get(CURRENT_SITE) != site_id:
            request.session[CURRENT_SITE] = site_id
        return super().dispatch(request, *args, **kwargs)

    def required_right(self) -> Right:
        return self.right

    def get_title(self) -> StrOrPromise:
        return self.title

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        lineage = list(self.record.lineage())
        return super().get_context_data(
            record=self.record,
            title=self.get_title(),
            header_template=f"headers/{self.record.kind_name()}.html" if self.is_tab else "",
            in_site=self.record.ancestor_id("site") is not None,
            crumbs=lineage[-2::-1] or lineage,
            can={right.value: self.record.allows(self.actor, right) for right in Right},
            can_write=self.record.allows(self.actor, self.record.write_right),
            **kwargs,
        )
