from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.exports import EXPORTS
from apps.core.views.base import RecordPage
from apps.core.warnings import notices
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import CRITERIA
from apps.rbi.models import Assessment
from apps.whatif import charts, comparison, questions, sensitivity, trial
from apps.whatif.facts import facts, refusal_of
from apps.whatif.forms import ScenarioForm
from pressureguard.engine import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.scenarios import ASSUMPTIONS

_ROWS_SHOWN = 15


class _QuestionPage(RecordPage[Assessment]):
    """Answered by a GET, so that its address can be shared. An `export` in the answer can be downloaded."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            answer = self.answer()
        except InputError as error:
            answer = {"refusals": list(dict.fromkeys(map(refusal_of, error.problems)))}
        wanted = request.GET.get("export", "")
        if wanted in EXPORTS and "export" in answer:
            return EXPORTS[wanted](answer["export"], f"{self.record.result['name']}-{self.get_title()}")
        return self.render_to_response(self.get_context_data(assessment=self.record, **answer))

    def answer(self) -> Json:
        raise NotImplementedError

    def chosen(self, name: str, allowed: Any, usual: Any) -> Any:
        return next((each for each in allowed if str(each) == self.request.GET.get(name)), usual)

    def criterion(self, allowed: list[str], *usual: str | None) -> Json:
        """The quantity to show: the one asked for, else one that rules, else one that has a target."""
        targeted = [name for name in allowed if UPPER_LIMITS[name] in self.record.input["targets"]]
        first = next(name for name in (*usual, *targeted, *allowed) if name in allowed)
        return {
            "criteria": {name: CRITERIA[name] for name in allowed},
            "criterion": self.chosen("show", allowed, first),
        }


class WhatIfPage(_QuestionPage):
    template_name = "whatif/what_if.html"
    title = _("What if")

    def answer(self) -> Json:
        form = ScenarioForm(self.request.GET, self.record)
        if form.is_valid() and (scenario := form.scenario()):
            try:
                return {"form": form, **self._shown(questions.what_if(self.record, scenario))}
            except InputError as error:
                form.refuse(error)
        return {"form": form}

    def _shown(self, answer: Json) -> Json:
        components = answer["baseline"]["components"]
        number = self.chosen("component", range(1, len(components) + 1), trial.usual_component(answer))
        component = components[number - 1]
        allowed = [name for name, key in UPPER_LIMITS.items() if component["without_plan"][key][0]]
        shown = self.criterion(allowed, component["governing_criterion"], component["holds_until_criterion"])
        target = self.record.input["targets"].get(UPPER_LIMITS[shown["criterion"]])
        return shown | {
            "answer": answer,
            "headline": trial.headline(answer),
            "rows": list(trial.equipment_rows(answer)),
            "components": trial.component_rows(answer),
            "component": component,
            "charts": charts.scenario_charts(answer, number, shown["criterion"], target),
            "facts": facts(answer["differences"]),
            "assumptions": notices(answer["assumptions"], ASSUMPTIONS),
            "notices": questions.notices_of(self.record, answer["scenario"]),
        }


class RemediesPage(_QuestionPage):
    title = _("Remedies")

    def get_template_names(self) -> list[str]:
        return ["whatif/remedy_list.html" if "HX-Request" in self.request.headers else "whatif/remedies.html"]

    def answer(self) -> Json:
        return {"remedies": trial.remedy_rows(self.record, questions.remedies(self.record, next_basis))}


class ComparisonPage(_QuestionPage):
    template_name = "whatif/comparison.html"
    title = _("Why did it change")

    def answer(self) -> Json:
        others = questions.others(self.record, self.actor)
        listed = list(others.values("pk", "rbi_date", "created_at"))
        if not self.request.GET.get("other"):
            other = questions.usual_other(self.record, self.actor)
        elif pk := self.chosen("other", (each["pk"] for each in listed), None):
            other = others.get(pk=pk)
        else:
            raise Http404
        if other is None:
            return {}
        answer = questions.comparison(self.record, other)
        names = comparison.common_components(answer)
        shown = self.criterion(comparison.criteria(answer), self.record.result["governing_criterion"])
        waterfall = comparison.Waterfall(answer, shown["criterion"], self.chosen("component", names, None))
        found = {"answer": answer, "others": listed, "other": other, "names": names}
        return shown | found | {"waterfall": waterfall, "export": waterfall.export()}


class SensitivityPage(_QuestionPage):
    template_name = "whatif/sensitivity.html"
    title = _("What matters most")

    def answer(self) -> Json:
        answer = questions.sensitivity(self.record)
        rows = sensitivity.input_rows(answer)
        shown = rows if "all" in self.request.GET else rows[:_ROWS_SHOWN]
        return {
            "answer": answer,
            "findings": sensitivity.findings(answer, rows, self.record.result),
            "charts": charts.tornadoes(answer, rows),
            "rows": shown,
            "more": len(rows) - len(shown),
            "idle": len(answer["inputs"]) - len(rows),
            "export": sensitivity.export(rows),
        }
