"""One feature's reliability in full."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.columns import DefectColumns
from pressureguard.engine.pipelines.metal_loss.features import find_features, member_columns
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings
from pressureguard.engine.pipelines.reliability.limit_states import used_names
from pressureguard.engine.pipelines.reliability.study import reliability_of
from pressureguard.engine.pipelines.reliability.variables import variables_of


def feature_working(settings: Json, defects: DefectColumns, feature: int = 0) -> Json:
    """The working of the feature at a position of `assess`'s columns. That feature's own defects are enough.

    It has no `repair_year`, which depends on the rest of the kilometre.
    """
    line = ReliabilitySettings.read(settings)
    alone = find_features(line, member_columns(find_features(line, defects), defects, feature))
    variables = variables_of(line, alone)
    result = reliability_of(line, alone, variables, None).result()
    used = {name: variables[name] for name in used_names(line, "burst", line.horizon_years)}
    return {
        key: result[key] for key in ("model", "flow_stress", "solver", "years", "design_point_year", "warnings")
    } | {
        "feature": {key: value for key, value in result["features"][0].items() if key != "repair_year"},
        "variables": {
            name: {
                "distribution": v.distribution,
                "mean": float(v.mean[0]),
                "standard_deviation": float(v.deviation[0]),
            }
            for name, v in used.items()
        },
    }
