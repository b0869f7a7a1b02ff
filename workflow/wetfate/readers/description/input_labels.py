"""What a report calls each input that it restates."""

from collections.abc import Sequence

# By the keys that lead to a value. Each * is a name that the label takes over.
_LABELS = {
    "site.area": "Water surface area",
    "site.length": "Length of the flow path",
    "site.depth": "Mean depth",
    "site.volume": "Water volume",
    "site.depth_spread": "Variation of depth",
    "flow.stations.*": "Discharge at {}",
    "environment.temperature": "Water temperature",
    "injection.time": "Injection time",
    "injection.duration": "Injection duration",
    "injection.mass.*": "Mass of {} injected",
    "injection.rate.*": "Injection rate of {}",
    "injection.concentration.*": "Injected concentration of {}",
    "injection.stock.*.*": "Stock solution of {}, {}",
    "injection.others": "Other injections",
    "errors.*": "Error of the {}",
    "period.*": "Period {}",
    "target.average": "Target, long-term mean",
    "target.limit": "Target, limit",
    "target.worst_month": "Target, worst month",
    "samples.*.file": "File of {} samples",
    "profiles.*.file": "File of the {} profile",
    "surveys.file": "File of the surveys",
    "rates.dataset": "Linked rates",
    "stations.*": "Distance, {}",
    "target.share_of_time": "Target, fraction of the time",
    "compounds.*.hydraulics_from": "Conservative tracer for {}",
    "hydraulics.dataset": "Linked tracer test",
    "hydraulics.area": "Channel area, A",
    "simulations.*.*": "Scenario {}, {}",
    "curves.*.file": "Data file, {}",
    "curves.*.distance": "Distance, {}",
    "curves.*.background": "Baseline, {}",
    "curves.*.window": "Integration window, {}",
    "curves.*.calibration.*": "Calibration {1}, {0}",
}
# The words for a key, wherever it stands. Any other reads well as it is named.
_KEYS = {
    "areal_rate": "areal rate constant k",
    "decay_rate": "first-order rate constant",
    "theta": "temperature factor θ",
    "rate_error": "error of the rate constant",
    "inlet_concentration": "inflow concentration",
    "half_life": "half-life",
    "tanks": "tanks in series",
    "henry": "Henry's law constant",
    "ph": "pH",
    "non_detects": "non-detects",
    "freundlich_exponent": "Freundlich exponent",
}
# These only group other keys, which say enough without them.
_GROUPS = (
    "site",
    "flow",
    "environment",
    "injection",
    "compounds",
    "curves",
    "hydraulics",
    "basins",
    "inputs",
    "sorbents",
    "reactions",
)


def input_label(path: Sequence[str]) -> str:
    """The label of the value under these keys, such as "Mass of dye injected"."""
    for pattern, label in _LABELS.items():
        keys = pattern.split(".")
        if len(keys) != len(path):
            continue
        pairs = list(zip(keys, path, strict=True))
        if all(key in ("*", part) for key, part in pairs):
            return label.format(*(_in_words(part) for key, part in pairs if key == "*"))
    is_grouped = len(path) > 1 and path[0] in _GROUPS
    label = ", ".join(map(_in_words, path[1:] if is_grouped else path))
    return label if label.startswith("pH") else label[:1].upper() + label[1:]


def _in_words(key: str) -> str:
    return _KEYS.get(key, key.replace("_", " "))
