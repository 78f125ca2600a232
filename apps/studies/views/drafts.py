from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.records import Record
from apps.core.rights import Right
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import EditPage, FormPage
from apps.studies import parameters
from apps.studies.forms import StudyForm
from apps.studies.kinds import KINDS, kinds_for
from apps.studies.models import Study, StudyRevision, studies_of, with_latest
from apps.studies.refusals import refusals_of
from apps.studies.running import study_run
from apps.studies.tables import StudyFilter, StudyTable


def add_address(kind: str, subject: Record) -> str:
    return reverse("study-add", args=[kind, subject.kind_name(), subject.pk])


class StudyList(ListPage):
    """All the studies of a site, or those of any other subject."""

    listed = Study
    table_class = StudyTable
    filter_class = StudyFilter
    add_label = _("New study")
    empty_text = _("A study is a calculation that keeps its input, its revisions and its approval. Start one.")

    def get_queryset(self) -> Any:
        if isinstance(self.record, Site):
            return with_latest(super().get_queryset())
        self.hidden_columns = ("subject",)
        return with_latest(studies_of(self.record))

    def get_add_url(self) -> str:
        site: Any = self.record.ancestor("site")
        if isinstance(self.record, Site):
            return str(site.url("add-study"))
        if len(kinds := kinds_for(self.record)) == 1:
            return add_address(kinds[0].code, self.record)
        return f"{site.url('add-study')}?{self.record.kind_name()}={self.record.pk}"


class ChoicePage(RecordPage[Site]):
    """Each kind of study, with the subjects that the site has for it."""

    template_name = "studies/choice.html"
    right = Right.ENGINEER
    title = _("New study")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        models = {model for kind in KINDS.values() for model in kind.subjects}
        held = {model: list(model.objects.visible_to(self.actor).within(self.record)) for model in models}
        if asked := {
            model: self.request.GET[model.kind_name()] for model in models if model.kind_name() in self.request.GET
        }:
            held = {model: [each for each in held[model] if str(each.pk) == pk] for model, pk in asked.items()}
        offers = [
            (kind, [(add_address(code, each), each) for model in kind.subjects for each in held.get(model, ())])
            for code, kind in KINDS.items()
            if held.keys() & kind.subjects
        ]
        return super().get_context_data(offers=offers, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        offered = {address for _kind, subjects in self.get_context_data()["offers"] for address, _each in subjects}
        chosen = request.POST.get("address", "")
        return redirect(chosen if chosen in offered else request.path)


class _DraftForm(FormPage[Any]):
    template_name = "studies/form.html"
    form_class = StudyForm
    done_message = ""

    def submit(self, form: StudyForm) -> str:
        study = form.store()
        if form.is_to_run:
            return study_run(actor=self.actor, study=study).get_absolute_url()
        messages.success(self.request, _("The draft is saved."))
        return str(study.get_absolute_url())


class AddStudyPage(_DraftForm):
    """The page's record is the subject. `?copy=` starts from the values of another of its studies.

    The key of a field that picks a record, such as `?run=`, starts with that record chosen.
    """

    right = Right.ENGINEER

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        kind = KINDS.get(kwargs["kind"])
        if kind is None or (model := kind.subject_model(kwargs["subject_type"])) is None:
            raise Http404
        self.kind, self.model, self.title = kind, model, kind.label
        return super().dispatch(request, *args, **kwargs)

    def form_options(self) -> dict[str, Any]:
        others = {
            str(pk): values for pk, values in studies_of(self.record, self.kind.code).values_list("pk", "parameters")
        }
        study = Study.about(self.record, self.kind.code, parameters=others.get(self.request.GET.get("copy", ""), {}))
        for key, field in study.parameter_fields.items():
            if isinstance(field, parameters.Pick) and not field.many and (asked := self.request.GET.get(key)):
                study.parameters.update((key, pk) for pk in field.names if str(pk) == asked)
        return {"instance": study, "actor": self.actor, "scope": self.record}


class EditStudyPage(_DraftForm, EditPage[Study]):
    def get_title(self) -> str:
        return str(self.record.definition.label)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form, refusals = StudyForm(**self.form_options()), refusals_of(self.record)
        form.show_refusals(refusals)
        self.extra_context = {"refusals": refusals}
        return self.show(form)


class StudyPage(RecordPage[Study]):
    template_name = "studies/study.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        study = self.record
        return super().get_context_data(
            stated=parameters.stated(study.groups, study.values),
            refusals=refusals_of(study),
            revisions=study.revisions.defer(*StudyRevision.DOCUMENTS),
            copy_url=f"{add_address(study.kind, study.subject)}?copy={study.pk}",
            **kwargs,
        )


class RunPage(RecordPage[Study]):
    """A button's target. Opened by itself, it shows the button."""

    template_name = "studies/run.html"
    right = Right.ENGINEER
    title = _("Run the study")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return redirect(study_run(actor=self.actor, study=self.record))
        except ValidationError as error:
            fields = self.record.parameter_fields
            labels = (str(fields[key.removeprefix(parameters.PREFIX)].verbose_name) for key in error.error_dict)
            messages.error(request, _("Complete the draft first: {fields}.").format(fields=", ".join(labels)))
            return redirect(self.record.url("edit"))
