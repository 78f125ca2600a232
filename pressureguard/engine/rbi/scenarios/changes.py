"""What each change of a scenario does to a copy of the input."""

from collections.abc import Sequence
from copy import deepcopy
from datetime import date

from pressureguard.engine.dates import add_months
from pressureguard.engine.errors import KeyPath, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.mechanisms.corrosion import DEFAULT_CONFIDENCE
from pressureguard.engine.rbi.scenarios import inputs
from pressureguard.engine.rbi.scenarios.minimum import minimum_after
from pressureguard.engine.rbi.scenarios.studies import INSPECTABLE

OUTSIDE_PLAN = gettext_noop("must be from {first} to the day before {last}")
UNKNOWN_COMPONENT = gettext_noop("must name components of this assessment, which {name} is not")
NOT_DECLARED = gettext_noop("must be one that acts on a chosen component")
NOT_INSPECTABLE = gettext_noop("must be one that acts on a chosen component, and that inspection can find")
NOT_LOWER = gettext_noop("must be under the present design pressure")
ABOVE_DESIGN = gettext_noop("must be at most the new design pressure")

_READING = ("last_thickness_mm", "last_thickness_date")


class Variant:
    """A scenario applied to a spelt-out input.

    `after` starts on the day of the work. `before` covers the time until then, and is None if there is none.
    `structural_mm` gives the structural minimum by component, where the input does not hold it.
    """

    def __init__(self, study: Json, scenario: inputs.Scenario, structural_mm: dict[str, float]) -> None:
        self.structural_mm = structural_mm
        self.assumptions: list[Json] = []
        self.replaced: set[str] = set()
        self.inspected: set[tuple[str, str]] = set()
        self.day = scenario.date.isoformat() if scenario.date else study["rbi_date"]
        self.after = deepcopy(study) | self._dates(study)
        self.before = deepcopy(study) if self.day > study["rbi_date"] else None
        if self.before:
            self._assume("work_is_later", date=self.day)
        # Replacements come first: every other change then acts on the new wall.
        for index, replacement in enumerate(scenario.replacements):
            self._replace(replacement, ("replacements", index))
        for index, rate in enumerate(scenario.rates):
            self._set_rate(rate, ("rates", index))
        for index, lining in enumerate(scenario.linings):
            self._reline(lining, ("linings", index))
        for index, inspection in enumerate(scenario.inspections):
            self._inspect(inspection, ("inspections", index))
        if scenario.derating:
            self._derate(scenario.derating, ("derating",))
        if scenario.protection:
            self._protect(scenario.protection, ("protection",))

    def note_plan(self, result: Json) -> None:
        """`result` is that of `after`."""
        for component in result["components"] if result["planned_date"] == self.day else ():
            if any((component["name"], name) in self.inspected for name in component["inspections"]):
                self._assume("inspected_twice", component)

    def _dates(self, study: Json) -> Json:
        """From the day of the work, the fewest whole years that reach the end of the plan."""
        day, years = date.fromisoformat(self.day), study["plan_years"]
        end = add_months(date.fromisoformat(study["rbi_date"]), 12 * years)
        if not study["rbi_date"] <= self.day < end.isoformat():
            raise refusal("date", OUTSIDE_PLAN, first=study["rbi_date"], last=end.isoformat())
        planned = study.get("planned_date", "")
        return {
            "rbi_date": self.day,
            "plan_years": next(count for count in range(1, years + 1) if add_months(day, 12 * count) >= end),
            "planned_date": planned if planned >= self.day else None,
        }

    def _assume(self, code: str, component: Json | None = None, **parameters: str) -> None:
        assumption = {"code": code, **parameters} | ({"component": component["name"]} if component else {})
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)

    def _chosen(self, change: inputs.Change, path: KeyPath) -> Sequence[Json]:
        by_name = {each["name"]: each for each in self.after["components"]}
        if unknown := [name for name in change.components or () if name not in by_name]:
            raise refusal((*path, "components"), UNKNOWN_COMPONENT, name=unknown[0])
        return [by_name[name] for name in dict.fromkeys(change.components or by_name)]

    def _resize(self, component: Json, **changes: float) -> None:
        component.update(changes | minimum_after(component, changes, self.structural_mm.get(component["name"])))

    def _replace(self, change: inputs.Replacement, path: KeyPath) -> None:
        for component in self._chosen(change, path):
            self.replaced.add(component["name"])
            self._assume("replaced", component)
            if added_mm := change.added_thickness_mm:
                self._resize(component, furnished_thickness_mm=round(component["furnished_thickness_mm"] + added_mm, 9))
            component["in_service_date"] = self.day
            for holder in (component, *component["mechanisms"].values()):
                for key in _READING:
                    holder.pop(key, None)
            for name, mechanism in component["mechanisms"].items():
                if name in inputs.WALL_LOSSES:
                    # The readings that confirmed the rate were of the old wall.
                    _set_confidence(mechanism, DEFAULT_CONFIDENCE)
                if name in INSPECTABLE:
                    self._renew(mechanism, component)
                else:
                    self._keep_lasting(mechanism, component, added_mm)
        if regulation := self.after.get("regulation"):
            self._assume("major_repair")
            if "requalification_cause" not in regulation:
                regulation |= {"requalification_cause": "major_repair", "requalification_cause_date": self.day}

    def _renew(self, mechanism: Json, component: Json) -> None:
        mechanism["inspections"] = []
        for spot in ("injection_point", "dead_leg"):
            if mechanism.get(spot) == "inspected":
                mechanism[spot] = "not_inspected"
        if coating := mechanism.get("coating"):
            coating["installed_date"] = self.day
            coating.pop("found_failed_date", None)
        if liner := mechanism.get("liner"):
            liner |= {"installed_date": self.day, "condition": "good"}
        if cladding := mechanism.get("cladding"):
            cladding["thickness_date"] = self.day
        if mechanism.get("cracks") == "repaired":
            mechanism |= {"cracks": "none", "susceptibility": "high"}
            self._assume("cracked_before", component)

    def _keep_lasting(self, mechanism: Json, component: Json, added_mm: float) -> None:
        self._assume("lasting_damage_stays", component)
        if mechanism.get("damage") == "present":
            mechanism["damage"] = "replaced_in_kind"
        # A thicker wall is more brittle.
        if "governing_thickness_mm" in mechanism:
            mechanism["governing_thickness_mm"] += added_mm

    def _set_rate(self, change: inputs.RateChange, path: KeyPath) -> None:
        chosen = [each for each in self._chosen(change, path) if change.mechanism in each["mechanisms"]]
        if not chosen:
            raise refusal((*path, "mechanism"), NOT_DECLARED)
        # The rate of a new wall says nothing of the one that it replaces.
        old_walls = {each["name"] for each in chosen} - self.replaced
        earlier = [each for each in (self.before or {}).get("components", []) if each["name"] in old_walls]
        for component in chosen + earlier:
            mechanism = component["mechanisms"][change.mechanism]
            # A rate that is given takes the place of the CO2 estimate.
            mechanism.pop("co2", None)
            mechanism["corrosion_rate_mm_per_year"] = change.corrosion_rate_mm_per_year
            _set_confidence(mechanism, change.confidence)
            if component["name"] in old_walls:
                self._assume("rate_since_reading", component)

    def _reline(self, change: inputs.Lining, path: KeyPath) -> None:
        liner = change.model_dump(exclude={"components"}, exclude_none=True)
        for component in self._chosen(change, path):
            thinning = component["mechanisms"]["thinning"]
            self._assume("relined", component)
            if "last_thickness_mm" in component:
                self._assume("lining_on_measured_wall", component)
            if "liner" in thinning and component["name"] not in self.replaced:
                self._assume("old_lining_dropped", component)
            thinning["liner"] = liner | {"installed_date": self.day, "condition": "good", "monitored": False}

    def _inspect(self, change: inputs.AddedInspection, path: KeyPath) -> None:
        found = [
            (component, name, mechanism)
            for component in self._chosen(change, path)
            for name, mechanism in component["mechanisms"].items()
            if name in INSPECTABLE and change.mechanism in (None, name)
        ]
        if not found:
            raise refusal((*path, "mechanism"), NOT_INSPECTABLE)
        for component, name, mechanism in found:
            is_new = component["name"] in self.replaced
            self._assume("new_wall_not_inspected" if is_new else "inspection_confirms", component)
            if not is_new:
                self.inspected.add((component["name"], name))
                mechanism["inspections"].append({"date": self.day, "effectiveness": change.effectiveness})

    def _derate(self, change: inputs.Derating, path: KeyPath) -> None:
        design = change.design_pressure_mpa
        higher = [each for each in self._chosen(change, path) if each.get("design_pressure_mpa", 0) > design]
        if not higher:
            raise refusal((*path, "design_pressure_mpa"), NOT_LOWER)
        if (change.operating_pressure_mpa or 0) > design:
            raise refusal((*path, "operating_pressure_mpa"), ABOVE_DESIGN)
        self._assume("derated")
        for component in higher:
            consequence, minimum = component["consequence"], component.get("minimum_thickness_mm")
            in_proportion = consequence["operating_pressure_mpa"] * design / component["design_pressure_mpa"]
            consequence["operating_pressure_mpa"] = change.operating_pressure_mpa or round(in_proportion, 9)
            self._resize(component, design_pressure_mpa=design)
            is_kept = minimum is not None and component["minimum_thickness_mm"] == minimum
            self._assume("minimum_kept" if is_kept else "minimum_lowered", component)

    def _protect(self, change: inputs.Protection, path: KeyPath) -> None:
        self._assume("protection")
        for component in self._chosen(change, path):
            component["consequence"] |= change.model_dump(exclude={"components"}, exclude_none=True)


def _set_confidence(mechanism: Json, confidence: str) -> None:
    if mechanism.pop("prior_probabilities", None) or mechanism.get("confidence", DEFAULT_CONFIDENCE) != confidence:
        mechanism["confidence"] = confidence
