"""Two results of one line, kilometre by kilometre."""

from typing import Any

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.grids import Column, Grid
from apps.pipelines.metal_loss.basis import model_and_flow_stress, pressure_source
from apps.pipelines.metal_loss.defects import Arrays
from apps.pipelines.reliability import charts, labels, lists, results
from apps.pipelines.reliability.stored import kilometres_of
from apps.pipelines.runs.lists import number
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import Listed

LISTED = [
    *(lists.KILOMETRE, lists.OUTCOME, Listed("other_outcome", Column(_("Outcome in the other")), labels.OUTCOMES)),
    *(number("probability", _("Probability here"), 3), number("other_probability", _("Probability in the other"), 3)),
    *(number("repairs", _("Repairs here"), None), number("other_repairs", _("Repairs in the other"), None)),
]


class Comparison:
    """`columns` has a row for each kilometre of either, in the last year that both reach. Blank where one has none."""

    def __init__(self, revision: StudyRevision, other: StudyRevision) -> None:
        self.revision, self.other = revision, other
        self.year = min(each.summary["horizon_years"] for each in (revision, other))
        own, theirs = kilometres_of(revision), kilometres_of(other)
        numbers = np.union1d(own["kilometre"], theirs["kilometre"])
        self.columns: Arrays = {"kilometre": numbers}
        for prefix, each in (("", own), ("other_", theirs)):
            rows = np.where(np.isin(numbers, each["kilometre"]), np.searchsorted(each["kilometre"], numbers), -1)
            self.columns |= {
                f"{prefix}outcome": np.append(each["outcome"], "")[rows],
                f"{prefix}probability": np.append(each["probability_of_failure"][:, self.year], np.nan)[rows],
                f"{prefix}probability_now": np.append(each["probability_of_failure"][:, 0], np.nan)[rows],
                f"{prefix}repairs": np.append(each["repair_count"][:, self.year], np.nan)[rows],
            }
        here, there = (np.nan_to_num(self.columns[key]) for key in ("repairs", "other_repairs"))
        self.differs = (here != there) | (self.columns["outcome"] != self.columns["other_outcome"])

    def part(self) -> Part:
        columns, numbers = self.columns, self.columns["kilometre"]
        text = gettext(
            "Probabilities and repairs are those up to year {year} after each study's inspection. Kilometres whose "
            "outcome or repairs differ: {count}."
        ).format(year=self.year, count=formats.exact(int(self.differs.sum())))
        ends = [1000.0 * numbers[0], 1000.0 * (numbers[-1] + 1)]
        prefixes = {gettext("This study"): "", gettext("The other"): "other_"}
        figures = [
            charts.two_results(self.revision, numbers, series, year, ends)
            for year, key in {0: "probability_now", self.year: "probability"}.items()
            for series in [{name: columns[prefix + key] for name, prefix in prefixes.items()}]
        ]
        title = gettext("Compared with {other}").format(other=self.other)
        return Part(title, [text], figures=figures, grids=[self._side_by_side()])

    def _side_by_side(self) -> Grid:
        def facts(revision: StudyRevision) -> dict[str, Any]:
            summary, run = revision.summary, revision.records["run"]
            own = labels.VARIABLES.keys() & revision.input["variables"].keys()
            variables = [
                labels.VARIABLE_SETS[revision.input["variable_set"]],
                *(labels.VARIABLES[key] for key in sorted(own)),
            ]
            return {
                gettext("State"): revision.status,
                gettext("Inspection run"): f"{run['name']}, {formats.day(run['inspection_date'])}",
                gettext("Failure model"): model_and_flow_stress(summary["model"], summary["flow_stress"]),
                gettext("Pressure"): pressure_source(revision),
                gettext("Solver"): results.solver_of(summary),
                gettext("Variables"): " + ".join(map(str, variables)),
                gettext("Target"): results.target_of(summary),
                gettext("Kilometres over the target"): revision.result["kilometres_over_target"][self.year],
                gettext("Repairs in year 0"): summary["repair_now_count"],
                gettext("Repairs so far"): revision.result["line"]["repair_count"][self.year],
                gettext("Not confirmed"): summary["unconfirmed_count"],
                gettext("When to inspect again"): formats.day(summary["next_inspection_date"]),
            }

        own, theirs = facts(self.revision), facts(self.other)
        columns = [Column(_("Study")), Column(str(self.revision)), Column(str(self.other))]
        return Grid(_("Both studies"), columns, [[label, value, theirs[label]] for label, value in own.items()])
