"""The columns of a listing, under the headers that vendors give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from apps.core.spreadsheets.cells import Sheet, cell_at, filled, folded, text_of
from apps.core.spreadsheets.fields import Field, in_every_language, signature
from apps.core.spreadsheets.lists import Layout, LayoutVocabulary
from apps.core.spreadsheets.tables import Header, Table, find_tables
from apps.core.spreadsheets.understanding import Understanding
from apps.core.spreadsheets.units import LENGTH, is_unit

_DEPTHS = "depth|metal loss depth|ml depth|metal loss|wall loss|anomaly depth|defect depth|profondeur|prof|perte"
_DEPTHS += "|profondeur du défaut|perte de métal|perte d'épaisseur|depth thickness|profondeur épaisseur"
FIELDS = (
    Field(
        "distance_m",
        _("distance"),
        names="log dist|log distance|dist|abs dist|absolute distance|odometer|odometer distance|wheel count|"
        "ili wheel count|ili distance|chainage|ili chainage|distance d'inspection|distance absolue|"
        "distance enregistrée|"
        "distance odométrique|odomètre|abscisse|pk|kp|point kilométrique|position longitudinale|distance cumulée",
    ),
    Field("depth_percent", _("depth in % of the wall"), names=_DEPTHS),
    Field("depth_mm", _("depth as a length"), names=_DEPTHS),
    Field(
        "remaining_wall_mm",
        _("remaining wall"),
        names="remaining thickness|remaining wall thickness|rem wt|rwt|residual thickness|residual wall thickness|"
        "épaisseur restante|épaisseur résiduelle",
    ),
    Field(
        "length_mm",
        _("length"),
        names="longueur|len|axial length|anomaly length|defect length|feature length|long|longueur axiale|"
        "longueur du défaut",
    ),
    Field(
        "width_mm",
        _("width"),
        names="largeur|w|circumferential width|anomaly width|defect width|feature width|larg|largeur du défaut",
    ),
    Field(
        "description",
        _("identification"),
        names="event|event description|event name|feature|feature description|feature identification|feature ident|"
        "anomaly identification|component anomaly identification|anomaly|anomaly description|anomaly type|defect type|"
        "description|nature|désignation|événement|anomalie|type d'anomalie|type de défaut|nature du défaut",
    ),
    Field("row_type", _("type of row"), names="type|feature type|event type|component type|type d'élément|élément"),
    Field(
        "id",
        _("identifier"),
        names="feature id|anomaly id|defect id|feature number|anomaly number|defect number|item|item number|number|"
        "identifiant|repère|n° anomalie|n° défaut",
    ),
    Field(
        "clock_hours",
        _("clock position"),
        names="clock|o'clock|oclock|o'clock position|orientation|clock orientation|circumferential position|"
        "position horaire|position angulaire|orientation horaire|heure|angle",
    ),
    Field(
        "surface",
        _("surface"),
        names="surface location|id od|int ext|wall side|side|wall surface|localisation en surface|"
        "localisation|face|côté",
    ),
    Field("is_internal", _("internal, yes or no"), names="internal|interne"),
    Field(
        "wall_thickness_mm",
        _("wall thickness"),
        names="wt|t|wall|pipe wall thickness|reference thickness|épaisseur|épaisseur de la paroi|épaisseur du tube",
    ),
    Field(
        "joint",
        _("joint"),
        names="joint number|j no|jno|weld number|girth weld number|gw number|upstream weld number|pipe number|"
        "n° tube|tube|n° soudure|soudure amont n°",
    ),
    Field("joint_length_m", _("joint length"), names="j len|pipe length|longueur du tube|longueur du joint"),
    Field(
        "weld_distance_m",
        _("from the upstream weld"),
        names="up weld dist|to u/s w|distance to u/s gw|distance to u/s weld|dist to u/s weld|upstream weld distance|"
        "distance to upstream weld|distance from upstream weld|distance to upstream girth weld|relative distance|"
        "distance à la soudure amont|dist soudure amont|distance relative",
    ),
    Field("elevation_m", _("elevation"), names="height|altitude|élévation|z"),
    Field("grade", _("steel grade"), names="grade|pipe grade|nuance"),
    Field("smys_mpa", _("specified yield strength"), names="smys|yield strength|limite d'élasticité"),
    Field("smts_mpa", _("specified tensile strength"), names="smts|uts|tensile strength|résistance à la traction"),
    Field(
        "pressure_mpa",
        _("pressure at the defect"),
        names="mop|maop|pms|evaluation pressure|assessment pressure|local pressure|operating pressure|"
        "pression de service|pression locale",
    ),
    Field("dent_depth_percent", _("depth of a dent"), names="dent depth|id reduction|od reduction"),
    Field(
        "comment",
        _("comment"),
        names="commentaire|comments|remark|remarks|note|notes|commentaires|remarques|observations",
    ),
)
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
# `signature` drops these letters, as French articles.
_SYMBOLS = {"l": "length_mm", "d": "depth_percent", "d t": "depth_percent"}
_UNIT_WORDS = {"%", "percent", "pct", "km", "mi", "miles", "hh", "mm", "hhmm", "deg", "degrees", "fraction"}
_QUALIFIERS = {"maximum", "peak", "nominal", "nom"}
_REMAINING = r"\b(rem|remain\w*|restante?|r[eé]sidu\w*|ligament)\b"
# Brackets and the upper row of a header are otherwise passed over. These make it another quantity.
_NOT_THE_SAME = {
    **dict.fromkeys(
        ["depth_percent", "depth_mm"],
        rf"{_REMAINING}|\b(avg|average|mean|moy\w*|dent|cover|burial)\b|% ?(of )?(od|d|diam\w*)\b|[(\[](m|ft)[)\]]",
    ),
    "wall_thickness_mm": _REMAINING,
    "remaining_wall_mm": r"%|percent|pct",
    "length_mm": r"\b(joint|tube|eff\w*)\b",
    "distance_m": r"\b(weld|soudure|gw|relative|marker|agm)\b",
    "elevation_m": r"[(\[](mm|in)[)\]]",
}
# A row under the header that holds nothing but units.
_UNIT_CELL = re.compile(r"[(\[].*[)\]]|%.{0,4}|km|hh?:m(m|in)|°|deg|-")


def _gist(text: str) -> frozenset[str]:
    return signature(_BRACKETS.sub(" ", text)) - _UNIT_WORDS - _QUALIFIERS


class _Layout(Layout):
    """Vendors put units of every kind in brackets, so these never hide a column: an unknown unit is asked about."""

    @cached_property
    def _by_gist(self) -> dict[frozenset[str], Field]:
        names = (
            (name, own)
            for own in self.fields
            for name in (own.key, *in_every_language(own.label), *own.names.split("|"))
        )
        return {gist: own for name, own in reversed(list(names)) if (gist := _gist(name))}

    def fields_for(self, header: Header) -> list[Field]:
        # "t" is the wall here, and `signature` takes it for a temperature.
        if re.search(r"\btemp|\btol|° ?[cf]\b", header.text, re.IGNORECASE):
            return []
        gists = [_gist(text) for text in (header.text, *map(text_of, header.parts[:0:-1]))]
        # With a symbol beside the name, as in "Length L".
        gists += [frozenset(word for word in gists[0] if len(word) > 1)] if len(gists[0]) == 2 else []
        symbol = self.by_key.get(_SYMBOLS.get(folded(_BRACKETS.sub(" ", header.text)), ""))
        own = symbol or next(filter(None, map(self._by_gist.get, gists)), None)
        if own and own.key in _NOT_THE_SAME and re.search(_NOT_THE_SAME[own.key], header.text, re.IGNORECASE):
            return []
        is_a_length = LENGTH.in_header(header.text) is not None and "%" not in header.text
        if own and own.key in ("depth_percent", "depth_mm"):
            return [self.by_key["depth_mm" if is_a_length else "depth_percent"]]
        return [] if own is None or (own.key == "dent_depth_percent" and is_a_length) else [own]


def _chosen(table: Table, header: Header, fields: Sequence[Field]) -> Field:
    """Two columns that name a row, such as "Event" and "Anomaly type", are read together."""
    naming = [
        (each, own.key)
        for each in table.headers
        for own in LAYOUT.fields_for(each)
        if own.key in ("description", "row_type")
    ]
    if len(naming) == 2 and naming[0][1] == naming[1][1] == fields[0].key:
        return LAYOUT.by_key["row_type" if header == naming[0][0] else "description"]
    return fields[0]


LAYOUT: Layout = _Layout(FIELDS, ["distance_m"], choose=_chosen)


@dataclass
class _Vocabulary(LayoutVocabulary):
    fewest_known: int

    def is_enough(self, headers: Sequence[Header]) -> bool:
        return sum(self.is_known(each) and not each.text.endswith(":") for each in headers) >= self.fewest_known


def listing_tables(sheet: Sheet, understanding: Understanding, fewest_known: int = 3) -> list[Table]:
    return [_with_units(table) for table in find_tables(sheet, _Vocabulary(LAYOUT, understanding, fewest_known))]


def _with_units(table: Table) -> Table:
    row = table.sheet.rows[table.start] if table.start < table.end else ()
    texts = [text_of(cell) for cell in filled(row)]
    if not texts or not all(is_unit(text) or _UNIT_CELL.fullmatch(text.lower()) for text in texts):
        return table
    units = (text_of(cell_at(row, each.index)).strip("()[] ") for each in table.headers)
    headers = [
        replace(each, parts=(*each.parts, f"[{unit}]")) if folded(unit) or unit == "°" else each
        for each, unit in zip(table.headers, units, strict=True)
    ]
    return replace(table, headers=headers, start=table.start + 1)
