"""The field notes that the page asks for, by the kind of dataset."""

from collections.abc import Iterator, Mapping

from wetfate.kinds import kind_of
from wetfate.local_page.editing import nodes, value_at
from wetfate.local_page.fields import FormField, Group
from wetfate.local_page.project import Project
from wetfate.pipeline.add.draft import Keys
from wetfate.readers.description.validation import KeyPath, key_path
from wetfate.report.display import capitalized

CONCENTRATION = ("mg/L", "ug/L", "ng/L", "ppm", "ppb", "g/L")
FLOW = ("m^3/d", "m^3/s", "L/s", "L/min", "MGD", "cfs", "gpm")
TEMPERATURE = ("degC", "degF")
_LENGTH = ("m", "cm", "km", "ft", "in", "mi")
_AREA = ("m^2", "ha", "ft^2", "ac")
_VOLUME = ("m^3", "L", "mL", "ft^3", "gal", "acre-ft")
_MASS = ("g", "kg", "mg", "lb", "oz")
_AREAL_RATE = ("m/yr", "m/d", "ft/yr", "ft/d")
_SLOPE = ("(mg/L)/(uS/cm)", "(mg/L)/(mS/cm)", "(ug/L)/(RFU)", "(ug/L)/(mV)")

_ADDS_AREA = "Adds the area that would meet it."

_TITLE = FormField(("title",), "Title", "Heads the report.")
_COVER = (
    FormField(("report", "author"), "Prepared by", "Goes under the title."),
    FormField(("report", "client"), "Prepared for", "Goes under the title."),
)
_TIMEZONE = FormField(
    ("timezone",),
    "Time zone of your notes",
    "Matters if a logger keeps another, or the clocks changed.",
    "America/Chicago",
)


def note_groups(project: Project, content: Keys, hints: Mapping[KeyPath, str]) -> list[Group]:
    """The fields of a description, with one more for each other value that it leaves empty."""
    kind = kind_of(content)
    groups = []
    if kind == "tracer":
        groups = list(_tracer_groups(content))
    elif kind == "chemograph":
        groups = list(_chemograph_groups(project, content))
    report = Group("The report", [_TITLE, units_field(content), *_COVER])

    known = [field.path for group in (*groups, report) for field in group.fields]
    # The other kinds have no fields of their own, so each of their values gets one.
    stated = [] if kind in ("tracer", "chemograph") else _stated_values(content)
    others = [
        FormField(path, key_path(path), _sentence(hints.get(path, "")), is_whole=True)
        for path, value in nodes(content)
        if (value is None or path in stated)
        and not any(own[: len(path)] == path for own in known)
        and "{file" not in hints.get(path, "")  # a series, which is chosen among the readings
    ]
    return [*groups, Group("Other values, each with its unit", others), report]


def _stated_values(content: Keys) -> list[KeyPath]:
    """The paths of the single values, but for those that say how to read a file."""
    files = [path for path, x in nodes(content) if isinstance(x, dict) and "file" in x]
    return [
        path
        for path, value in nodes(content)
        if type(value) in (str, int)
        and isinstance(path[-1], str)
        and path[0] not in ("version", "kind", "downloads")
        and not any(path[: len(file)] == file for file in files)
    ]


def _sentence(hint: str) -> str:
    return f"{capitalized(hint)}." if hint else ""


def units_field(content: Keys) -> FormField:
    """The system of units of the report, beside any units that were chosen singly."""
    path: KeyPath = ("report", "units")
    if isinstance(value_at(content, path), dict):
        path = (*path, "system")
    return FormField(path, "Units", options={"": "As in my inputs", "SI": "SI", "US": "US"})


def target_fields(content: Keys) -> list[FormField]:
    """What the outflow must meet, for a dataset that can be sized."""
    if kind_of(content) == "tracer":
        sized = [x for x in _compounds(content) if value_at(content, ("compounds", x, "target"))]
        return [_forecast_target(name) for name in sized[:1]]
    if kind_of(content) != "chemograph":
        return []
    target = content.get("target")
    if isinstance(target, str | int):
        return [FormField(("target",), "Target for every month", _ADDS_AREA, units=CONCENTRATION)]
    is_needed = isinstance(target, dict) and not any(target.values())
    average = FormField(
        ("target", "average"),
        "Target on average",
        _ADDS_AREA,
        units=CONCENTRATION,
        is_needed=is_needed,
    )
    return [
        average,
        FormField(
            ("target", "worst_month"), "Target in the worst month", _ADDS_AREA, units=CONCENTRATION
        ),
    ]


def _curves(content: Keys) -> list[tuple[int, Keys]]:
    curves = content.get("curves")
    numbered = enumerate(curves if isinstance(curves, list) else ())
    return [(index, curve) for index, curve in numbered if isinstance(curve, dict)]


def _tracers(content: Keys) -> list[str]:
    names = (curve.get("tracer") for _, curve in _curves(content))
    return list(dict.fromkeys(name for name in names if isinstance(name, str)))


def _compounds(content: Keys) -> list[str]:
    """Those of a tracer test that were not themselves injected."""
    compounds = content.get("compounds")
    names = compounds if isinstance(compounds, dict) else ()
    return [name for name in names if name not in _tracers(content)]


def _tracer_groups(content: Keys) -> Iterator[Group]:
    tracers = _tracers(content)
    curves = _curves(content)
    is_elapsed = any(
        value_at(curve, ("time", key)) for _, curve in curves for key in ("unit", "interval")
    )
    time = FormField(
        ("injection", "time"),
        "Injected at",
        "When the injection began, on the clock of the readings.",
        "0 h" if is_elapsed else "2024-06-03 09:15",
        is_needed=True,
    )
    adds = "Adds the recovery, or without a flow the discharge."
    masses = [
        FormField(("injection", "mass", x), f"Mass of {x}", adds, units=_MASS) for x in tracers
    ]
    duration = FormField(
        ("injection", "duration"),
        "Duration",
        "For a constant-rate injection. A slug has none.",
        units=("s", "min", "h"),
    )
    of_curves = [x for index, curve in curves for x in _curve_fields(index, curve, len(curves))]
    yield Group("The injection", [time, *masses, duration, *of_curves])
    for tracer in tracers:
        yield Group(f"Or, in place of a mass, a solution of {tracer}", _stock(tracer), folds=True)

    for_volume = "With the depth, adds the hydraulic efficiency."
    yield Group(
        "The site",
        [
            FormField(("flow", "inflow"), "Flow", "With a mass, adds the recovery.", units=FLOW),
            FormField(("site", "length"), "Length", "Adds the transport fits.", units=_LENGTH),
            FormField(("site", "area"), "Area", for_volume, units=_AREA),
            FormField(("site", "depth"), "Mean depth", "With the area, the volume.", units=_LENGTH),
            FormField(("site", "width"), "Width", "With the length, the area.", units=_LENGTH),
            FormField(("site", "volume"), "Volume", "In place of area and depth.", units=_VOLUME),
            _TIMEZONE,
        ],
    )
    if "tests" not in content:
        name = next(iter(_compounds(content)), "pollutant")
        yield Group("Size from this test, with a known rate", _forecast(name), folds=True)


def _curve_fields(index: int, curve: Keys, count: int) -> Iterator[FormField]:
    which = f" of {curve.get('tracer')} at {curve.get('station') or 'outlet'}" if count > 1 else ""
    unit = value_at(curve, ("concentration", "unit"))
    calibration = curve.get("calibration") or {}
    is_signal = "calibration" in curve or unit not in (None, *CONCENTRATION)
    if is_signal and not any(value_at(calibration, (key,)) for key in ("standards", "bucket")):
        yield FormField(
            ("curves", index, "calibration", "slope"),
            f"Calibration factor{which}",
            "Turns readings into concentrations, which a discharge needs. Table salt has about "
            "0.47 (mg/L)/(uS/cm) at 25 °C.",
            units=_SLOPE,
        )
    if "distance" in curve:
        adds = "From the injection. Adds the transport fits."
        yield FormField(("curves", index, "distance"), f"Distance{which}", adds, units=_LENGTH)


def _stock(tracer: str) -> list[FormField]:
    stock = ("injection", "stock", tracer)
    return [
        FormField((*stock, "volume"), "Volume poured in", "Gives the mass.", units=_VOLUME),
        FormField((*stock, "strength"), "Strength", "From the label.", units=("%", "g/L")),
        FormField(
            (*stock, "density"),
            "Density",
            "From the label. A strength in % needs it.",
            units=("kg/L", "lb/gal"),
        ),
    ]


def _forecast_target(compound: str) -> FormField:
    return FormField(("compounds", compound, "target"), "Target", _ADDS_AREA, units=CONCENTRATION)


def _forecast(compound: str) -> list[FormField]:
    keys = ("compounds", compound)
    return [
        FormField(
            (*keys, "areal_rate"), "Rate coefficient k", "Adds a removal.", units=_AREAL_RATE
        ),
        FormField(
            (*keys, "inlet_concentration"), "Inflow", "Adds the outflow.", units=CONCENTRATION
        ),
        _forecast_target(compound),
    ]


def _chemograph_groups(project: Project, content: Keys) -> Iterator[Group]:
    has_several = bool(content.get("compounds"))
    is_design = not has_several and not value_at(content, ("samples", "inflow"))
    is_sized = bool(content.get("target"))
    for_rate = "Adds the rate coefficient, which sizing needs."
    for_size = "Any area to try will do." if is_design else for_rate
    months = "One value, or twelve from January."
    site = [
        FormField(("site", "area"), "Area", for_size, units=_AREA, is_needed=is_sized),
        FormField(
            ("site", "depth"),
            "Mean depth",
            "With the area, the volume.",
            units=_LENGTH,
            is_needed=is_sized and not value_at(content, ("site", "volume")),
        ),
        FormField(("flow", "inflow"), "Inflow", months, units=FLOW, is_needed=True, by_month=True),
        FormField(
            ("flow", "outflow"), "Outflow", "Adds the water budget.", units=FLOW, by_month=True
        ),
        FormField(
            ("environment", "temperature"),
            "Water temperature",
            f"Adds the rate at 20 °C. {months}",
            units=TEMPERATURE,
            by_month=True,
        ),
    ]
    if not is_design:
        site.append(FormField(("period", "start"), "First day", "", "2024-04-01", is_needed=True))
        site.append(
            FormField(("period", "end"), "Last day", "If left empty, that of the last sample.")
        )
    if not has_several:
        site.insert(0, FormField(("compound",), "Compound", "", "nitrate", is_needed=True))
    yield Group("The wetland", site)

    mixing = [
        FormField(
            ("hydraulics", "dataset"),
            "Dye test of this wetland",
            "Gives the mixing, and so narrows the area. To list one here, start it as a dye test.",
            options=_links(project, "tracer"),
        ),
        FormField(
            ("network", "tanks"), "Or tanks in series", "If you know it.", "3", is_whole=True
        ),
    ]
    yield Group("Sizing", [*target_fields(content), *mixing])
    if not has_several:
        yield Group("Rates", _rates(project, is_design=is_design), folds=not is_design)


def _rates(project: Project, *, is_design: bool) -> list[FormField]:
    fitted = "" if is_design else " Fitted if left empty."
    fields = [
        FormField(("areal_rate",), "Rate coefficient k", f"At 20 °C.{fitted}", units=_AREAL_RATE),
        FormField(("theta",), "Temperature coefficient θ", f"With a temperature.{fitted}", "1.09"),
        FormField(("background",), "Background C*", "Zero if left empty.", units=CONCENTRATION),
    ]
    if not is_design:
        return fields
    inlet = FormField(
        ("inlet_concentration",),
        "Inflow concentration",
        "One value, or twelve from January.",
        units=CONCENTRATION,
        is_needed=True,
        by_month=True,
    )
    error = FormField(("rate_error",), "Standard error of k", "Adds an interval.", units=("%",))
    pilot = FormField(
        ("rates", "dataset"),
        "Or the rates of a pilot",
        "Takes them, with their mixing, from your monitoring.",
        options=_links(project, "chemograph"),
    )
    return [inlet, *fields, error, pilot]


def _links(project: Project, kind: str) -> dict[str, str]:
    """The datasets of a kind that another can link to, by their path from its folder."""
    described = (dataset.describe() for dataset in project.datasets().values())
    names = (x.name for x in described if x.kind == kind and not x.has_tests)
    return {"": "None"} | {f"../{name}": name for name in names}
