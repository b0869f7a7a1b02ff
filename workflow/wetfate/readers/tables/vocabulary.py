"""What the columns and codes of agencies', laboratories' and loggers' tables mean.

Headings are compared by their letters and digits alone, as R and spreadsheets change the rest.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wetfate.readers.description.fields import Meaning
from wetfate.readers.tables.table import Row


class Exclusion(NamedTuple):
    """Rows that are no measurements of the water: a pattern of a heading, and one of its cells."""

    column: str
    cells: str
    reason: str  # the words that follow 'skipped' in a note


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    """One format. A column is given by a pattern of its heading, which is empty if it has none."""

    site: str = ""
    characteristic: str = ""  # what was measured
    result: str = ""
    remark: str = ""  # {} stands for the first group of `result`
    qualifier: str = ""  # a second column of remarks, from a long list of codes
    limit: str = ""
    variants: tuple[str, ...] = ()  # columns that tell apart results of one characteristic
    extreme: str = ""  # a result that is the highest or the lowest of its interval
    mean: str = ""  # {} stands for the first group of `extreme`
    exclusions: tuple[Exclusion, ...] = ()
    marks: Mapping[str, Meaning] = field(default_factory=dict)  # beyond the usual ones


_REJECTED = "as rejected"
_QUALITY_CONTROL = "as blanks, spikes or standards"
_NOT_WATER = "as the sample is not of water"
# Replicates, duplicates and splits are samples of the water, and are kept.
_WQX_CONTROLS = r".*(blank|spike|calibration|reference|standard|(negative|positive|lab) control).*"
_WQX_REJECTED_CODE = r"(.*[;, ])?r([;, ].*)?"
_WQX_OTHER_MEDIA = r"air|biological( tissue)?|habitat|tissue"

# The Water Quality Portal's legacy profile.
PORTAL_LEGACY = Vocabulary(
    site="MonitoringLocationIdentifier",
    characteristic="CharacteristicName",
    result="(ResultMeasureValue)",
    remark="ResultDetectionConditionText",
    qualifier="MeasureQualifierCode",
    limit="DetectionQuantitationLimitMeasureMeasureValue",
    variants=("ResultSampleFractionText", "StatisticalBaseCode", "ActivityMediaName"),
    exclusions=(
        Exclusion("ResultStatusIdentifier", "rejected", _REJECTED),
        Exclusion("MeasureQualifierCode", _WQX_REJECTED_CODE, _REJECTED),
        Exclusion("ActivityTypeCode", _WQX_CONTROLS, _QUALITY_CONTROL),
        Exclusion("ActivityMediaName", _WQX_OTHER_MEDIA, _NOT_WATER),
    ),
)
# WQX 3, of the Water Quality Portal and USGS samples.
WQX_3 = Vocabulary(
    site="LocationIdentifier",
    characteristic="ResultCharacteristic",
    result="(ResultMeasure)",
    remark="ResultResultDetectionCondition",
    qualifier="ResultMeasureQualifierCode",
    limit="DetectionLimitMeasureA",
    variants=("ResultSampleFraction", "ResultStatisticalBase", "ActivityMedia"),
    exclusions=(
        Exclusion("ResultMeasureStatusIdentifier", "rejected", _REJECTED),
        Exclusion("ResultMeasureQualifierCode", _WQX_REJECTED_CODE, _REJECTED),
        Exclusion("ActivityTypeCode", _WQX_CONTROLS, _QUALITY_CONTROL),
        Exclusion("ActivityMedia", _WQX_OTHER_MEDIA, _NOT_WATER),
    ),
)
_NWIS_EXCLUSIONS = (
    Exclusion("dqicd", "[qx]", _REJECTED),
    Exclusion("samptypecd", "[12368]", _QUALITY_CONTROL),
    Exclusion("mediumcd", "oaq?", _QUALITY_CONTROL),  # artificial
)
# USGS samples in RDB, with a row for each result.
NWIS_RESULTS = Vocabulary(
    site="siteno",
    characteristic="parmcd",
    result="(resultva)",
    remark="remarkcd",
    limit="rptlevva",
    exclusions=_NWIS_EXCLUSIONS,
)
# USGS samples in RDB, with a row for each sample.
NWIS_SAMPLES = Vocabulary(
    site="siteno",
    result=r"p(\d{5})",
    remark="r{}",
    exclusions=_NWIS_EXCLUSIONS,
)
# USGS daily or instantaneous values in RDB.
NWIS_VALUES = Vocabulary(
    site="siteno",
    result=r"(x?\d{5,}|Flow|FlowInst)",  # the last two as R's dataRetrieval renames them
    remark="{}cd",
    extreme=r"x?\d*(\d{5})0000[12]",
    mean=r"x?\d*{}00003",
    marks={"R": "reading"},  # revised
)
# USGS daily or continuous values, from Water Data.
USGS_VALUES = Vocabulary(
    site="monitoringlocationid",
    characteristic="parametercode",
    result="(value)",
    variants=("statisticid",),
)
# Campbell Scientific's TOA5.
TOA5 = Vocabulary(
    extreme="(.+)(?:Max|Min)",
    mean="{}Avg",
)
# A laboratory's own table.
LABORATORY = Vocabulary(
    variants=("(Sample)?Fraction",),
    exclusions=(
        Exclusion(r".*(status|validation|validity|quality|qa|qc|flag).*", "rejected", _REJECTED),
        Exclusion(
            r"(sample|samp|qa|qc|qaqc)(type|category)(code|new)?|type|qa|qc|qaqc",
            r"((field|trip|equipment|lab|laboratory|method|rinsate|filter|di) )?blank|[fetm]b|fceb"
            r"|(matrix|blank|field|lab) spike( duplicate)?",
            _QUALITY_CONTROL,
        ),
    ),
)
VOCABULARIES = (
    PORTAL_LEGACY,
    WQX_3,
    NWIS_RESULTS,
    NWIS_SAMPLES,
    NWIS_VALUES,
    USGS_VALUES,
    TOA5,
    LABORATORY,
)

# Of the Portal's qualifiers, those that mean what they do in any column of remarks.
USUAL_QUALIFIERS = re.compile("u|uj|nd|bdl|lt|gt|b|h", re.IGNORECASE)
# In a series of water: a trace of rain, and USGS's marks for zero flow and for a dry channel.
NO_WATER = re.compile(r"(?:[AP][ :,_]+)?(?:t|tr|trace|zfl|dry|no flow)", re.IGNORECASE)
# A TOA5 record is stamped when it is stored, after the interval that these sum up.
TOA5_OF_PAST_INTERVAL = ("Tot", "Avg")


def heading_match(pattern: str, heading: int | str) -> re.Match[str] | None:
    """The match of a vocabulary's pattern with the letters and digits of a heading."""
    if not pattern:
        return None
    return re.fullmatch(pattern, re.sub(r"[\W_]", "", str(heading)), re.IGNORECASE)


def position_of(pattern: str, header: Row) -> int | None:
    """The position, from 0, of the first column whose heading fits a vocabulary's pattern."""
    fitting = (place for place, name in enumerate(header.cells) if heading_match(pattern, name))
    return next(fitting, None)


def tells_series_apart(heading: int | str, *, by_site: bool) -> bool:
    """Whether rows that differ in a column of this name are of different series."""
    for vocabulary in VOCABULARIES:
        sites = [vocabulary.site] if by_site else []
        patterns = [vocabulary.characteristic, *vocabulary.variants, *sites]
        if any(heading_match(pattern, heading) for pattern in patterns):
            return True
    return False
