import numpy as np
import pytest

from pressureguard.engine import calculate
from pressureguard.engine.pipelines.metal_loss import allowable_after, assess
from pressureguard.engine.pipelines.metal_loss.columns import split


def defects(gained_mm, longer_mm):
    points = [{"position_mm": x, "depth_mm": y + gained_mm} for x, y in ((0, 0), (90, 5), (300, 4), (400, 0))]
    return [{"depth_mm": 5 + gained_mm, "length_mm": 200 + longer_mm}, {"profile": points}]


@pytest.mark.parametrize(("model", "compared"), [("effective_area", 2), ("dnv_rp_f101_part_a", 1), ("b31g", 1)])
def test_the_pressure_after_growth_is_that_of_the_grown_defect(model, compared):
    pipe = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 10, "grade": "x52", "maop_mpa": 6, "model": model}
    pipe |= {"depth_tolerance_percent": 10, "corrosion_rate_mm_per_year": 0.25, "length_growth_mm_per_year": 10}
    settings, columns = split(pipe | {"defects": defects(0, 0)})
    later = [
        each["allowable_pressure_mpa"]
        for each in calculate("metal-loss", pipe | {"defects": defects(1, 40)})["features"]
    ]
    assert allowable_after(settings, assess(settings, columns).features, 4)[:compared] == pytest.approx(
        later[:compared]
    )

    settings["corrosion_rate_mm_per_year"] = None
    assert np.isnan(allowable_after(settings, assess(settings, columns).features, 4)).all()
