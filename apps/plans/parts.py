"""A component as one assessment froze it."""

from typing import NamedTuple

from apps.equipment.labels.corrosion import GRADED
from apps.rbi.models import Assessment
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import effectiveness


class Part(NamedTuple):
    given: Json
    result: Json
    wall: Json
    record: Json

    @property
    def name(self) -> str:
        return str(self.given["name"])

    @property
    def locations(self) -> list[Json]:
        """The analysis of each location that has a usable reading."""
        return list(self.wall["result"].get("locations", []))

    @property
    def governing(self) -> Json | None:
        name = self.wall["result"].get("governing_location")
        return next((row for row in self.locations if row["location"] == name), None)

    @property
    def rate_mm_per_year(self) -> float:
        """Of thinning. The input has none where the engine estimates it."""
        return float(self.result["probability"]["damage_factors"]["thinning"]["corrosion_rate_mm_per_year"])

    @property
    def inspectable(self) -> list[str]:
        """The mechanisms that act on it and earn credit for inspection."""
        factors = self.result["probability"]["damage_factors"]
        return [name for name in GRADED if name in factors and factors[name].get("applicable", True)]

    def criteria_table(self, mechanism: str) -> str:
        return effectiveness.table_for(mechanism, lined=self.record["lined"], extent=self.record["extent"])

    def place(self) -> Json:
        """Where to look, as a task stores it."""
        governing = self.governing or {}
        return {
            "component": self.name,
            "description": self.record["description"],
            "locations": self.record["locations"],
            "governing_location": governing.get("location"),
            "last_thickness_mm": governing.get("last_thickness_mm"),
            "last_date": governing.get("last_date"),
            "minimum_thickness_mm": self.given["minimum_thickness_mm"],
            "small_bore": effectiveness.is_small_bore(self.given["geometry"], self.given["inside_diameter_mm"]),
        }


def parts_of(assessment: Assessment) -> list[Part]:
    documents = (
        assessment.input["components"],
        assessment.result["components"],
        assessment.thickness,
        assessment.records["components"],
    )
    return [Part(*each) for each in zip(*documents, strict=True)]
