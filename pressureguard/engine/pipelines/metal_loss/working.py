"""One feature's calculation in full, and the same feature under every model."""

from dataclasses import fields
from typing import get_args

import numpy as np

from pressureguard.engine.columns import nullable, records
from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.metal_loss.assessment import assess
from pressureguard.engine.pipelines.metal_loss.columns import DefectColumns
from pressureguard.engine.pipelines.metal_loss.defects import Defects
from pressureguard.engine.pipelines.metal_loss.features import find_features, member_columns
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings


def feature_working(settings: Json, defects: DefectColumns, feature: int = 0) -> Json:
    """The working of the feature at a position of `assess`'s columns. That feature's own defects are enough."""
    line = AssessmentSettings.read(settings)
    members = member_columns(find_features(line, defects), defects, feature)
    assessment = assess(settings, members)
    result, features = assessment.result(), assessment.features
    row, profile = result["features"][0], features.profiles.get(0)
    long = models.is_long(line.model, assessment.columns["length_parameter"])
    has_area_factor = line.model != "pcorrc" and row["effective_length_mm"] is None
    return {key: result[key] for key in ("model", "flow_stress", "warnings", "dnv_factors")} | {
        "feature": row,
        "reported_depth_percent": float(features.depth_percent[0]),
        "reported_length_mm": float(features.length_mm[0]),
        "area_factor": float(np.max(models.area_factor(line.model, long))) if has_area_factor else None,
        "defects": _members(features.defects),
        "profile": None if profile is None else records({"position_mm": profile[0], "depth_mm": profile[1]}),
        "acceptance_curve": result["acceptance_curves"][0],
        "models": [_under(model, line, settings, members) for model in get_args(models.Model)],
    }


def _members(defects: Defects) -> list[Json]:
    columns = {field.name: getattr(defects, field.name) for field in fields(defects) if field.name != "profiles"}
    return records({key: nullable(each) if each.dtype.kind == "f" else each for key, each in columns.items()})


def _under(model: models.Model, line: AssessmentSettings, settings: Json, members: DefectColumns) -> Json:
    """A model that cannot be used has no `feature`, and names the keys that it lacks."""
    limit = min(line.depth_limit_percent, models.depth_range_percent(model))
    try:
        result = assess(settings | {"model": model, "depth_limit_percent": limit}, members).result()
    except InputError as error:
        return {"model": model, "flow_stress": None, "feature": None, "needs": sorted({p.key for p in error.problems})}
    return {"model": model, "flow_stress": result["flow_stress"], "feature": result["features"][0], "needs": []}
