"""One feature's working: its variables, its limit states, its design points and its years."""

from django.utils.translation import gettext as _

from apps.core.grids import Column, Grid
from apps.core.tables import heading
from apps.core.units import as_shown
from apps.core.worksheet import Sheet, Worksheet, Writer
from apps.pipelines.metal_loss.basis import model_and_flow_stress
from apps.pipelines.reliability import charts, labels
from apps.pipelines.reliability.results import probability, years_grid
from apps.studies.models import StudyRevision
from apps.studies.parts import Figure
from pressureguard.engine.inputs import Json

_SYMBOLS = {"leak": "l", "burst": "b"}


def variables(found: Json) -> Grid:
    """`found` is `Features.working`."""

    def row(name: str) -> list[object]:
        own = found["variables"][name]
        cells: list[object] = [heading(labels.VARIABLES[name], name), labels.DISTRIBUTIONS[own["distribution"]]]
        cells += [as_shown(name, own[key]) for key in ("mean", "standard_deviation")]
        for mode in labels.MODES:
            point, alpha = ((found["feature"][mode][key] or {}).get(name) for key in ("design_point", "sensitivity"))
            cells += [None if point is None else as_shown(name, point), None if alpha is None else round(alpha, 3)]
        return cells

    columns = [
        *(Column(_("Variable"), width=23), Column(_("Distribution"))),
        *(Column(_("Mean"), "value"), Column(_("Standard deviation"), "value")),
        *(Column(_("Design point, leak"), "value"), Column(_("α, leak"), "value")),
        *(Column(_("Design point, burst"), "value"), Column(_("α, burst"), "value")),
    ]
    note = _(
        "A design point is the likeliest way to fail in year {year}, and α² is a variable's share in it. There is none "
        "under Monte Carlo, where β is beyond ±12, or where the search failed."
    ).format(year=found["design_point_year"])
    rows = [row(name) for name in labels.VARIABLES if name in found["variables"]]
    return Grid(_("Variables and design points"), columns, rows, note)


def _bounds(feature: Json) -> list[tuple[Column, list[float]]]:
    named = {"confidence_lower": _("Lower 95 % bound"), "confidence_upper": _("Upper 95 % bound")}
    return [(probability(label), feature[key]) for key, label in named.items() if feature[key]]


def by_year(revision: StudyRevision, found: Json) -> Grid:
    feature = found["feature"]
    columns = [
        *((probability(label), feature[mode]["probability"]) for mode, label in labels.MODES.items()),
        (probability(_("Leak or burst")), feature["probability_of_failure"]),
        *_bounds(feature),
        (probability(_("Reliability index β")), feature["reliability_index"]),
        (probability(labels.BY_YEAR["annual_probability"]), feature["annual_probability"]),
    ]
    return years_grid(_("Year by year"), revision, columns)


def chart(revision: StudyRevision, found: Json) -> Figure:
    feature, title = found["feature"], str(labels.BY_YEAR["probability_of_failure"])
    series = {_("Leak or burst"): feature["probability_of_failure"]}
    series |= {str(label): feature[mode]["probability"] for mode, label in labels.MODES.items()}
    caption = _("{name} against time, without repair").format(name=feature["id"])
    is_cumulative = revision.summary["target_basis"] == "cumulative"
    return charts.against_time(caption, charts.LogScale(revision, title), series, has_target=is_cumulative)


def beside(revision: StudyRevision, found: Json, other: Json) -> Grid:
    """The stored probabilities, and those of another solver."""
    own, theirs = (each["feature"]["probability_of_failure"] for each in (found, other))
    ratios = [second / first if first else None for first, second in zip(own, theirs, strict=True)]
    names = [labels.SOLVERS[each["solver"]] for each in (found, other)]
    columns = [
        *zip(map(probability, names), (own, theirs), strict=True),
        *_bounds(other["feature"]),
        (probability(_("Ratio to the study's")), ratios),
    ]
    notes = [_("A check of this feature alone: it changes nothing in the study. Above 1, the study understates it.")]
    notes += [f"{labels.FLAGS[code]}." for code in other["feature"]["flags"] if code not in found["feature"]["flags"]]
    return years_grid(
        _("{other} beside {own}").format(other=names[1], own=names[0]), revision, columns, " ".join(notes)
    )


def sheets(revision: StudyRevision, found: Json) -> list[Sheet]:
    worksheet, year = Worksheet(), found["design_point_year"]
    _limit_states(worksheet.sheet("limit", _("Limit states"), revision.input), found)
    title = _("Probabilities in {year}").format(year=charts.year_name(revision, year))
    _probabilities(worksheet.sheet("year", title, found["feature"]), found["solver"], year)
    return worksheet.sheets


def _limit_states(sheet: Writer, found: Json) -> None:
    sheet.given("depth_limit_percent", _("Depth limit"), "d_l", _("In % of the wall, whatever the pressure."))
    growth = _("After T years, depth and length have each gained T times their rate. No tolerance is added.")
    sheet.word("growth", _("Size"), "d = d₀ + v × T", growth)
    sheet.word("leak", labels.MODES["leak"], "d ≥ dₗ × t", _("The depth reaches its limit."))
    burst = _("The failure pressure times the model error falls to the pressure. {model}, with no cap.")
    model = model_and_flow_stress(found["model"], found["flow_stress"])
    sheet.word("burst", labels.MODES["burst"], "X × Pf ≤ P", burst.format(model=model))


def _probabilities(sheet: Writer, solver: str, year: int) -> None:
    sampled = _("The share of the samples that fail, weighted under importance sampling.")
    searched = _("The distance to the design point in standard normal space, at most 12.")
    joined = _("Both modes together, correlated through their sensitivities.")
    if "form_not_converged" in sheet["flags"]:
        searched = _(
            "Where the search failed: the worse of the point reached and the upper bound of sampling round it."
        )
        joined = _("Where the search failed: the sum of both modes.")
    for mode, letter in _SYMBOLS.items():
        path, name = f"{mode}.probability.{year}", labels.MODES[mode]
        if solver == "form":
            index = f"{name} · {_('Reliability index β')}"
            sheet.given(f"{mode}.design_reliability_index", index, f"β_{letter}", searched)
            sheet.derived(path, name, f"p_{letter} = Φ(−β_{letter})")
        else:
            sheet.given(path, name, f"p_{letter}", sampled)
    sheet.given(f"probability_of_failure.{year}", _("Leak or burst"), "p", joined if solver == "form" else sampled)
    if year and sheet[f"probability_of_failure.{year - 1}"] < 1 - 1e-9:
        sheet.given(f"probability_of_failure.{year - 1}", _("A year earlier"), "p_e", _("In the same way."))
        label = labels.BY_YEAR["annual_probability"]
        sheet.derived(f"annual_probability.{year}", label, "p_a = max(0, (p − p_e) / (1 − p_e))")
