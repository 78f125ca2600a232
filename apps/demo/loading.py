"""Load a site described as nested JSON, through the same services as the pages."""

import json
from datetime import date

from django.db import transaction

from apps.accounts.models import Organisation, Site
from apps.core.rights import Actor
from apps.core.services import AnyRecord, record_save
from apps.equipment.models import Component, CorrosionLoop, Equipment, Location, Toxic, Unit
from apps.inspections.models import Inspection, Reading
from pressureguard.engine.inputs import Json
from pressureguard.paths import ASSETS_DIR

FIXTURES = ASSETS_DIR / "fixtures"
# The date of the published study.
EL_MERK_DATE = date(2025, 5, 28)
_NESTED = ("toxics", "inspections", "components", "locations", "readings")


def el_merk() -> Json:
    description: Json = json.loads((FIXTURES / "el-merk.json").read_text(encoding="utf-8"))
    return description


@transaction.atomic
def site_load(*, actor: Actor, organisation: Organisation, description: Json) -> Site:
    """Keys are the records' fields. An equipment names its unit and loop; readings map a date to a thickness."""

    def add(model: type[AnyRecord], values: Json, **links: object) -> AnyRecord:
        own = {name: value for name, value in values.items() if name not in _NESTED}
        return record_save(actor=actor, record=model(**own | links))

    site = add(Site, description["site"], organisation=organisation)
    units = {unit["name"]: add(Unit, unit, site=site) for unit in description["units"]}
    loops = {loop["name"]: add(CorrosionLoop, loop, site=site) for loop in description["loops"]}
    for loop in description["loops"]:
        for toxic in loop.get("toxics", []):
            add(Toxic, toxic, loop=loops[loop["name"]])
    for item in description["equipment"]:
        equipment = add(Equipment, item, unit=units[item["unit"]], loop=loops[item["loop"]])
        for part in item["components"]:
            component = add(Component, part, equipment=equipment)
            for place in part["locations"]:
                location = add(Location, place, component=component)
                for day, thickness in place.get("readings", {}).items():
                    add(Reading, {"date": day, "thickness_mm": thickness}, location=location)
        for inspection in item["inspections"]:
            add(Inspection, inspection, equipment=equipment)
    return site
