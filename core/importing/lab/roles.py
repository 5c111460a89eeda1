"""What a column of a laboratory's table holds, by its heading."""

import re
from functools import lru_cache

from core.importing.lab.results import amount_unit, is_counts
from core.importing.notation.spellings import FULL_WIDTH, endings, is_unit, squeezed, words
from core.units import folded

# Each role in the analyst's words, and its headings without spaces or signs, the likeliest first.
_ROLES = {
    "sample": (
        "the samples",
        "clientsampleid clientid fieldsampleid fieldid syssamplecode samplename sampleid solutionlabel sample "
        "samplelabel samplecode sampledescription sampleidentification sampleno samplenumber label labsampleid labid "
        "name id",
    ),
    "fraction": ("the samples' fractions", "fraction samplefraction analyticalfraction half"),
    "type": ("the samples' types", "sampletype sampletypecode qctype type"),
    "parent": ("the samples that were repeated or spiked", "parentsample parentsamplecode parentsampleid sourcesample"),
    "analyte": (
        "the analytes",
        "analyte analytename element elementlabel linename metal parameter compound chemicalname constituent elem",
    ),
    "line": ("the isotopes or wavelengths", "isotope wavelength line"),
    "mode": ("the views or gas modes", "view plasmaview mode gasmode cellmode tunemode"),
    "result": ("results", "result results resultvalue concentration conc value amount reading found"),
    "measured": ("results before the dilution factor", "measconc unadjusteddata solnconc instrumentreading rawresult"),
    "corrected": (
        "results with the dilution factor",
        "corrcon corrconc finalconc finalresult sampleconc sampleconcentration",
    ),
    "duplicate": ("results of duplicates", "duplicate dup"),
    "spiked": ("results of spiked samples", "spiked spikedsample ms"),
    "original": ("results before the spike or repeat", "sourceresult originalresult parentresult qcoriginalconc"),
    "unit": ("units", "units unit resultunits resultunit uom"),
    "qualifier": ("qualifiers", "qualifier qualifiers qual q flag flags labqualifier labqualifiers resultqualifier"),
    "detected": ("detect flags", "detected detectflag detect"),
    "undetected": ("non-detect flags", "nondetect nondetectflag notdetected nd ndflag bdl censored"),
    "limit": ("detection limits", "mdl methoddetectionlimit detectionlimit detlimit dl lod idl"),
    "reporting": ("reporting limits", "rl reportinglimit reportlimit reportingdetectionlimit loq pql mrl"),
    "dilution": (
        "dilution factors",
        "totaldil totaldilution dilutionfactor dilution dilfactor dilfac dil df dilutionx",
    ),
    "aliquot": ("aliquots", "aliquot aliquotvolume aliquotvol initialvolume initialvol"),
    "volume": ("volumes after dilution", "dilutedtovol dilutedtovolume dilutedto finalvolume finalvol"),
    "response": ("the instrument's responses", "cps int intcorr intensity netintensity counts absorbance abs response"),
    "expected": (
        "true values or spikes",
        "truevalue true expected expectedconc expconc nominal spikeadded qcspikeadded spikeamount spikelevel added "
        "addition amountadded",
    ),
    "rejected": ("marks of rejection", "rjct reject rejected"),
    "spread": ("the spread of replicates", "rsd sd intsd intrsd concsd concrsd"),
    "replicate": ("single replicates", "replicates"),
}
ROLES = {role: meaning for role, (meaning, _) in _ROLES.items()}
AMOUNTS = ("measured", "result", "corrected")
_ROLE_OF = {name: (role, rank) for role, (_, names) in _ROLES.items() for rank, name in enumerate(names.split())}

# Other headings are made of these words. The first line of which each pattern finds a word gives the role.
_CONCENTRATION = "conc|concentration|con|results?|extcal"
_BY_WORDS = (
    ("spread", "rsd|sd|stdev|stddev|dev|deviation|standarddeviation|rpd"),
    ("qualifier", "qualifiers?|flags?"),
    ("dilution", "dil|diln|dilution", "factor|fac|fact|auto|manual|prep|bench|serial"),
    ("reporting", "limit", "reporting|report|quantitation|quantification"),
    ("limit", "limit", "detection"),
    ("duplicate", "dup|duplicate", _CONCENTRATION),
    ("spiked", "spiked?|ms", "results?|measured|found"),
    (
        "measured",
        _CONCENTRATION,
        "calib|calibrated|calibration|cal|meas|measured|soln|solution|raw|unadjusted|uncorrected|instrument",
    ),
    ("corrected", _CONCENTRATION, "samp|corr|corrected|final|adjusted|sampleunits"),
    ("result", _CONCENTRATION),
    ("response", "int|intensity|intensities|cps|counts|raw|absorbance|signal"),
)
_FILLERS = "reported|mean|average|avg|in|units|value|of|y|lab|method|net|sample|qc"
_KNOWN_WORD = re.compile("|".join([_FILLERS, *(pattern for _, *patterns in _BY_WORDS for pattern in patterns)]))
_UNRANKED = 99
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


@lru_cache(maxsize=4096)
def role_of(name: str) -> tuple[str, int]:
    """The role, or "", and its rank among the headings that have it."""
    if found := _ROLE_OF.get(squeezed(name)):
        return found
    own = words(re.sub(r"(?i)sample units\)?$", "sampleunits", name) if "conc" in name.casefold() else name)
    if len(own) > 1 and own[-1].isdigit() and role_of(" ".join(own[:-1]))[0] in (*AMOUNTS, "response"):
        return "replicate", _UNRANKED
    if own[-1:] in (["unit"], ["units"]) and "in" not in own:
        return "unit", _UNRANKED
    if _has(own[-1:], "quals?|qualifiers?"):
        return "qualifier", _UNRANKED
    if _has(own, _BY_WORDS[0][1]) or all(map(_KNOWN_WORD.fullmatch, own)):
        for role, *patterns in _BY_WORDS:
            if all(_has(own, pattern) for pattern in patterns):
                return role, _UNRANKED
    return "", 0


def is_filler(name: str) -> bool:
    """Whether it says nothing of what a column holds, as "Mean" does beside an analyte."""
    return all(re.fullmatch(_FILLERS, word) for word in words(name))


def _has(own: list[str], pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in own)


@lru_cache(maxsize=4096)
def without_unit(heading: str) -> tuple[str, str]:
    """A heading's unit may stand in any of its brackets, or at its end."""
    heading = heading.translate(FULL_WIDTH)
    for found in _BRACKETS.finditer(heading):
        inside = found[1].strip()
        if _is_result_unit(inside) or (is_unit(inside) and ("/" in inside or "%" in inside)):
            return f"{heading[: found.start()]} {heading[found.end() :]}".strip(), inside
    for stem, ending in [("", heading), *endings(heading)]:
        is_element = ending == "Mg" or (not stem and is_counts(ending))
        if not is_element and (_is_result_unit(ending) or (stem and ending.casefold() in ("%", "ratio", "mg/kg"))):
            return stem, ending
    return heading, ""


def _is_result_unit(text: str) -> bool:
    return text != "Mg" and bool(amount_unit(text) or millilitres_in(text) or is_counts(text))


def millilitres_in(unit: str) -> float | None:
    """The size of a unit in which aliquots are measured."""
    return {"ml": 1.0, "ul": 0.001}.get(folded(unit))
