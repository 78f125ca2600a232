"""The points of a chart. Vega places two corners and the rest are written here, which is several times faster."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from apps.core.charts import ACCENT, DANGER, Spec
from apps.pipelines.metal_loss.features import Features
from pressureguard.engine.columns import Floats, Integers

# By rank, the worst first. The shapes tell them apart without colour.
COLOURS, SHAPES = [DANGER, "#d98200", ACCENT, "#9aa7b2"], ["diamond", "triangle-up", "square", "circle"]
_OUTLINES = (
    "m{n},0l{r},{r} {r},{n} {n},{n}z",
    "m0,{n}l{r},{d}h-{d}z",
    "m{n},{n}h{d}v{d}h-{d}z",
    "m{n},0a{r},{r} 0 1 0 {d},0a{r},{r} 0 1 0 -{d},0",
)
_RADII, _FEW, _ENLARGED = (4, 3, 2.4, 2.4), 100, 1.5
_DRAWN = re.compile(r'(<g [^>]*class="[^"]*\bcorners_marks\b[^>]*>)(.*?)(</g>)')
_PLACE = re.compile(r"translate\(([^,]+),([^)]+)\)")


@dataclass(frozen=True)
class Points:
    """The features at `rows`, worst first, at `xs` and `ys` on the axes `x` and `y`. `words` name the ranks."""

    features: Features
    rows: Integers
    xs: Floats
    ys: Floats
    x: Spec
    y: Spec
    words: Sequence[str]

    def layer(self) -> Spec:
        picks = (np.min, np.max) if len(self.rows) else ()
        corners = [{"x": float(pick(self.xs)), "y": float(pick(self.ys)), "rank": self.words[0]} for pick in picks]
        fill, shape = ({"field": "rank", "scale": {"domain": self.words, "range": each}} for each in (COLOURS, SHAPES))
        return {
            "name": "corners",
            "data": {"values": corners},
            "mark": {"type": "point", "opacity": 1, "stroke": None},
            "encoding": {"x": self.x, "y": self.y, "fill": fill, "shape": shape},
        }

    def drawn_in(self, svg: SafeString) -> SafeString:
        def replaced(found: re.Match[str]) -> str:
            low, high = np.array(_PLACE.findall(found[2]), float)
            across, up = _between(self.xs, self.x, low[0], high[0]), _between(self.ys, self.y, low[1], high[1])
            return found[1] + self._marks(across, up) + found[3]

        return mark_safe(_DRAWN.sub(replaced, svg, 1)) if len(self.rows) else svg

    def _marks(self, across: Floats, up: Floats) -> str:
        """The worst are drawn last, over the others. On paper nothing opens, and one path a rank prints far faster."""
        features, groups = self.features, []
        ranks, scale = features["rank"][self.rows], _ENLARGED if len(self.rows) < _FEW else 1
        for rank in reversed(range(len(COLOURS))):
            radius, own = round(_RADII[rank] * scale, 1), np.flatnonzero(ranks == rank)[::-1]
            outline, rows = _OUTLINES[rank].format(r=radius, n=-radius, d=2 * radius), self.rows[own]
            paths = [f"M{x:.1f},{y:.1f}{outline}" for x, y in zip(across[own].tolist(), up[own].tolist(), strict=True)]
            if features.is_printed:
                marks = f'<path d="{"".join(paths)}"/>' if paths else ""
            else:
                each = zip(paths, rows.tolist(), features["id"][rows].tolist(), strict=True)
                marks = "".join(
                    f'<path d="{d}" data-item="{row}"><title>{escape(n)}</title></path>' for d, row, n in each
                )
            groups.append(f'<g fill="{COLOURS[rank]}">{marks}</g>')
        return f'<g data-opens="{features.revision.page_url("feature")}">{"".join(groups)}</g>'


def _between(values: Floats, axis: Spec, low: float, high: float) -> Floats:
    """In pixels, given those of the least and of the greatest."""
    even = np.log(values) if axis["scale"].get("type") == "log" else values
    return np.asarray(low + (even - even.min()) / (np.ptp(even) or 1) * (high - low))
