"""From a projection to results of `rbi-probability`."""

from collections.abc import Sequence

from pressureguard.engine.columns import iso_dates, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.categories import DAMAGE_FACTOR, POF
from pressureguard.engine.rbi.probability.batch import Projection
from pressureguard.engine.rbi.probability.strength import strength_columns
from pressureguard.engine.rbi.probability.warnings import warnings_of


def results_of(projection: Projection, managements: Sequence[Json]) -> list[Json]:
    """Each component's result on the first of the days. `managements` come from `Managed.management`."""
    batch = projection.batch
    factors = {name: factor[0] for name, factor in projection.factors.items()}
    pof = batch.pof_per_damage_factor * projection.damage_factor[0]
    remaining = projection.remaining_thickness_mm[0]
    return records(
        {
            "date": iso_dates(projection.days[0]),
            "pof_per_year": pof,
            "pof_category": POF.rank(pof) + 1,
            "damage_factor_category": DAMAGE_FACTOR.rank(projection.damage_factor[0]) + 1,
            "pof_category_limits_per_year": POF.bounds(pof),
            "damage_factor_category_limits": DAMAGE_FACTOR.bounds(projection.damage_factor[0]),
            "generic_failure_frequency_per_year": batch.generic_frequency,
            **{key: [each[key] for each in managements] for key in managements[0]},
            "damage_factors": _damage_factors(projection),
            "wall_damage_factor": batch.grouping.wall(factors),
            "mechanism_groups": [
                {name: each.group for name, each in one.mechanisms.declared().items()} for one in batch.components
            ],
            "group_damage_factors": records(batch.grouping.by_group(factors)),
            "governing_mechanism": projection.governing(0),
            **strength_columns(batch.components, batch.strength),
            "starting_thickness_mm": projection.starting_thickness_mm,
            "wall_loss_mm": projection.wall_loss_mm[0],
            "remaining_thickness_mm": remaining,
            "below_minimum_thickness": remaining < batch.strength.minimum_thickness_mm,
            "warnings": warnings_of(projection),
        }
    )


def _damage_factors(projection: Projection) -> list[Json]:
    batch = projection.batch
    sheets = {
        name: dict(zip(member.rows.tolist(), projection.damages[name].worksheets(), strict=True))
        for name, member in batch.members.items()
    }
    for name, by_row in sheets.items():
        if batch.grouping.groups[name] == "external":
            for row, sheet in by_row.items():
                sheet["adds_to_thinning"] = not batch.grouping.apart[name][row]
    found: list[Json] = [{"total": total} for total in projection.damage_factor[0].tolist()]
    for row, component in enumerate(batch.components):
        for name in component.mechanisms.declared():
            found[row][name] = sheets.get(name, {}).get(row) or {"value": 0.0, "applicable": False}
    return found
