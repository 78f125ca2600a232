"""What a row is, and which side of the wall it is on, from the vendor's words in English or French."""

import re
from functools import lru_cache

from apps.core.spreadsheets.cells import folded

METAL_LOSS, WELD = "metal_loss", "weld"
# It says that the row is an anomaly, and no more.
VAGUE = "vague"

_ANOMALY = r"anom\w*|defects?|defauts?|indications?|flaws?|imperfections?"
_WELD = r"welds?|soudures?|seam"
_LOSS = (
    r"metal ?loss|wall loss|ml|corr|cocl|corrosion|erosion|pit|pits|pitting|clusters?|pertes?|piqures?|crateres?|amas"
    r"|corroded|corrosions|thinning|pinholes?|grooving|slotting|chancres?"
    r"|manque (de metal|d ?epaisseur)|sous ?epaisseur"
)
_WELD_FLAWS = r"(lack of|incomplete|manque de) (fusion|penetration)|porosit\w*|undercut|caniveau"
_NOT_A_WELD = (
    r"seam|longitudinale?|long|spiral\w*|helicoidale?|sleeves?|manchons?|patch|deposit|repair|attachments?|"
    r"isolant|insulating"
)
_GIRTH = r"(girth ?|circumferential |field |butt )?(welds?|soudures?)( circulaire| circonferentielle)?|gw|joint"
# The first that fits is taken: what no model of metal loss covers comes before metal loss.
_KINDS = {
    "crack": r"crac|crack\w*|scc|hic|gwcr|lwcr|swcr|fissur\w*|criques?",
    "dent": r"dents?|dented|den[pk]|buckles?|buckling|wrinkles?|ripples?|bulges?|ovality|deformation|"
    r"enfoncements?|bosses?|ovalisation|ovalite|plis?",
    "gouge": r"goug|gouges?|gouging|gocl|scratch\w*|mechanical damage|entailles?|griffures?|rayures?|eraflures?",
    "manufacturing": r"manuf\w*|mfg|mill|mian|miac|lami|laminations?|inclusions?|fabrication|laminage|dedoublures?",
    "weld_anomaly": rf"selective|gwan|lwan|swan|{_WELD_FLAWS}|"
    rf"(?=.*\b({_WELD})\b)(?!.*\b({_LOSS})\b).*\b({_ANOMALY}|irregularit\w*|misalignment|denivellation)",
    METAL_LOSS: rf"(?<!anti )({_LOSS})(?! (protection|coupon|probe))",
    "other_anomaly": r"grind\w*|meulage|arc (strike|burn)|spalling|hard spot|blister\w*|cloques?|leak|fuite",
    WELD: rf"(?!.*\b({_NOT_A_WELD})\b)^({_GIRTH})|girth ?weld",
    # An anomaly of a bend is no bend.
    VAGUE: _ANOMALY,
    "fitting": rf"{_NOT_A_WELD}|valves?|tees?|taps?|bends?|elbows?|flanges?|supports?|casing|agm|"
    r"markers?|magnets?|launcher|"
    r"receiver|trap|anchor|anode|clamp|wrap|recoat|cathodic|cp|stopple|offtake|off take|fittings?|fixture|reducer|"
    r"component|area|change|vannes?|te|piquages?|coudes?|brides?|gaine|fourreau|marqueurs?|balises?|bornes?|gare|"
    r"collier|cathodique|ancrage|changement|close metal object|eccentric",
}
_PATTERNS = {kind: re.compile(rf"\b(?:{words})\b") for kind, words in _KINDS.items()}
_SURFACES = {
    "external": re.compile(r"\b(ext|od|externa?l?e?|exterior|exterieure?|outside|outer|non internal)\b|^[eo]$"),
    "internal": re.compile(r"(?<!non )\b(int|id|interna?l?e?|interior|interieure?|inside|inner)\b|^i$"),
}
_NUMBERING = re.compile(r"\d+")


def unnumbered(text: str) -> str:
    """The same for "Weld 120" and "Weld 130"."""
    return _NUMBERING.sub("", text).strip(" #-.")


@lru_cache(maxsize=2000)
def kind_of(row_type: str, description: str) -> str:
    """Empty if the words are unknown."""
    texts = [folded(each) for each in (description, row_type)]
    # "Weld | Bend begin" is a weld, and "Anomaly | Girth weld" an anomaly of one.
    whole = " ".join(texts).strip()
    return next(
        (kind for kind, words in _PATTERNS.items() if any(map(words.search, texts if kind == WELD else [whole]))), ""
    )


def surface_of(text: str) -> str:
    """Empty unless the text names one surface."""
    named = [surface for surface, words in _SURFACES.items() if words.search(folded(text))]
    return named[0] if len(named) == 1 else ""
