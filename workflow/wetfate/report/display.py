"""SI values in the units that people use, as text for sentences and for the cells of tables."""

from collections.abc import Collection
from dataclasses import KW_ONLY, dataclass, field
from math import isfinite, isnan
from statistics import median

from scipy.constants import day, gram, hectare, metric_ton

from wetfate.core.flags import Flag
from wetfate.core.formatting import number, time_unit
from wetfate.core.quantities import QUANTITIES
from wetfate.core.records import Estimate
from wetfate.core.report_settings import ReportSettings
from wetfate.report.render import Cell
from wetfate.report.rounding import Rounded, rounded
from wetfate.report.unit_systems import Unit as Unit
from wetfate.report.unit_systems import unit_for

MILLIGRAMS_PER_LITRE = Unit("mg/L", 1e-3)
MICROGRAMS_PER_LITRE = Unit("µg/L", 1e-6)
NANOGRAMS_PER_LITRE = Unit("ng/L", 1e-9)

# By the glossary's spelling of the SI unit.
_USUAL_UNITS = {
    "1": Unit("", 1.0),
    "m": Unit("m", 1.0),
    "m2": Unit("m²", 1.0),
    "m3": Unit("m³", 1.0),
    "s-1": Unit("1/s", 1.0),
    "m s-1": Unit("m/s", 1.0),
    "m2 s-1": Unit("m²/s", 1.0),
    "m3 s-1": Unit("m³/s", 1.0),
    "m3 kg-1": Unit("L/kg", 1e-3),
    "kg m-2 s-1": Unit("g/d/ha", gram / day / hectare),
}
_COUNTS = ("readings", "negative_readings", "sample_count", "degrees_of_freedom")
_SMALLEST_IN_HECTARES = 0.1 * hectare


@dataclass(frozen=True)
class Display:
    """The units of a page. Each quantity has one, whatever its value.

    The page's `rows` decide between g, kg and t, between mg/L and µg/L, and between m² and ha.
    """

    typical_time: float
    concentration_unit: str = MILLIGRAMS_PER_LITRE.name
    concentration_size: float = MILLIGRAMS_PER_LITRE.size
    _: KW_ONLY
    settings: ReportSettings = field(default_factory=ReportSettings)
    rows: Collection[Estimate] = field(default=(), repr=False)
    is_signal: bool = False  # the readings are no mass concentration, so they keep their unit

    @property
    def time(self) -> Unit:
        """The unit that suits the typical time."""
        return self.chosen("time", Unit(*time_unit(self.typical_time)))

    @property
    def concentration(self) -> Unit:
        """The unit of the readings, as it is printed."""
        name = self.concentration_unit.replace("^3", "³")
        if name.startswith("u"):
            name = "µ" + name[1:]
        own = Unit(name, self.concentration_size)
        return own if self.is_signal else self.chosen("concentration", own)

    def unit(self, quantity: str) -> Unit:
        """The unit in which the page shows one of the glossary's quantities."""
        if self.is_signal and QUANTITIES[quantity].unit == "{c}":
            return self.concentration
        return self.chosen(quantity, self._metric_unit(quantity))

    def chosen(self, name: str, metric: Unit) -> Unit:
        """The user's unit for a quantity or a dimension, in place of this `metric` one."""
        return unit_for(self.settings, name, metric)

    def _metric_unit(self, quantity: str) -> Unit:
        entry = QUANTITIES[quantity]
        if entry.percent:
            return Unit("%", 0.01)
        if entry.shown:
            return Unit(*entry.shown)
        usual = (_USUAL_UNITS | self._units_of_the_page()).get(entry.unit)
        if entry.unit == "m2" and not entry.flow_power:  # a surface, and no cross-section
            is_large = self._typical_size(quantity) >= _SMALLEST_IN_HECTARES
            return Unit("ha", hectare) if is_large else _USUAL_UNITS["m2"]
        return usual or self._unit_for_size(entry.unit, self._typical_size(quantity))

    def _units_of_the_page(self) -> dict[str, Unit]:
        time = self.time
        signal = self.concentration
        units = {
            "s": time,
            "s2": Unit(f"{time.name}²", time.size**2),
            "{c}": signal,
            "{c} s": Unit(f"{signal.name}·{time.name}", signal.size * time.size),
            "{c2}": Unit(f"{signal.name}, squared", signal.size**2),
        }
        time_scale, seconds = time_unit(self.typical_time)
        if time_scale == "d":
            units["m s-1"] = Unit("m/d", 1 / seconds)
            units["m3 s-1"] = Unit("m³/d", 1 / seconds)
        if time_scale == "yr":
            units["kg s-1"] = Unit("kg/yr", 1 / seconds)
            units["kg m-3"] = signal
        return units

    def _typical_size(self, quantity: str) -> float:
        """The median size of the rows that share a unit with a quantity, or 0 without any."""
        like = QUANTITIES[quantity]
        sizes = [
            abs(row.value)
            for row in self.rows
            if (entry := QUANTITIES[row.quantity]).unit == like.unit
            and entry.flow_power == like.flow_power
            and row.value
            and isfinite(row.value)
        ]
        return median(sizes) if sizes else 0.0

    def _unit_for_size(self, si_unit: str, size: float) -> Unit:
        if si_unit == "kg":
            return _mass_unit(size or 1.0)
        if si_unit == "kg s-1":
            return Unit("g/d", gram / day) if 0 < size * day < 1 else Unit("kg/d", 1 / day)
        if size:
            return concentration_unit(size)
        return MILLIGRAMS_PER_LITRE if self.is_signal else self.concentration

    def time_text(self, seconds: float) -> str:
        """A time with the page's unit, for a sentence."""
        return with_unit(seconds, self.time)

    def given_text(self, quantity: str, value: float) -> str:
        """A value that the user gave, with the page's unit and no added zeros: "3 mg/L"."""
        unit = self.unit(quantity)
        text = number(value / unit.size)
        if "." in text and "×" not in text:
            text = text.rstrip("0").rstrip(".")
        return f"{text}\xa0{unit.name}".strip()

    def text(self, estimate: Estimate) -> str:
        """A value with its unit, for a sentence. A doubtful one says so."""
        return marked(estimate_text(estimate, self.unit(estimate.quantity)), estimate)

    def text_with_interval(self, estimate: Estimate) -> str:
        """A value with its unit and any 95 % confidence interval, for a sentence."""
        if isnan(estimate.low) or isnan(estimate.high):
            return self.text(estimate)
        unit = self.unit(estimate.quantity)
        limits = _rounded(estimate, unit.size).interval
        remark = f"range {limits}; doubtful" if is_doubtful(estimate) else f"95\xa0% CI {limits}"
        return f"{estimate_text(estimate, unit)} ({remark})"


def _mass_unit(mass: float) -> Unit:
    if mass >= 10 * metric_ton:
        return Unit("t", metric_ton)
    if mass >= 1:
        return Unit("kg", 1.0)
    return Unit("g", gram)


def concentration_unit(concentration: float) -> Unit:
    """The unit that suits a mass concentration: mg/L from 0.1 up, and µg/L from 0.01 up."""
    if abs(concentration) >= 1e-4:
        return MILLIGRAMS_PER_LITRE
    if abs(concentration) >= 1e-8:
        return MICROGRAMS_PER_LITRE
    return NANOGRAMS_PER_LITRE


def with_unit(value: float, unit: Unit) -> str:
    """A value in SI as a number in the unit, and the unit, which no line break parts."""
    return f"{number(value / unit.size)}\xa0{unit.name}".strip()


def estimate_text(estimate: Estimate, unit: Unit) -> str:
    """An estimate's value with a unit, to the digits that its interval supports."""
    return f"{_rounded(estimate, unit.size).value}\xa0{unit.name}".strip()


def is_doubtful(*estimates: Estimate) -> bool:
    """Whether any of the estimates is flagged `doubtful`."""
    return any(Flag.DOUBTFUL in estimate.flags for estimate in estimates)


def marked(text: str, *estimates: Estimate) -> str:
    """The text of a value, which says so if an estimate behind it is doubtful."""
    return f"{text} (doubtful)" if is_doubtful(*estimates) else text


def capitalized(text: str) -> str:
    """The text with a capital first letter, and the rest as the user wrote it."""
    return text[:1].upper() + text[1:]


def heading_with_unit(label: str, unit: str) -> str:
    """Such as "Area (ha)", or the label alone if there is no unit."""
    return f"{label} ({unit})" if unit else label


def labelled(name: str, *, synthetic: bool) -> str:
    """The name of a series, which says so if the series is synthetic."""
    return f"{name} (synthetic)" if synthetic else name


def estimate_cell(estimate: Estimate, size: float) -> Cell:
    """A value in a unit of this size, over its interval or the reason why it has none."""
    if isnan(estimate.value):
        return Cell("–")
    doubtful = is_doubtful(estimate)
    amounts = (estimate.value / size, estimate.low / size, estimate.high / size)
    if estimate.quantity in _COUNTS:
        return Cell(f"{estimate.value:.0f}", doubtful=doubtful, amounts=amounts)
    texts = _rounded(estimate, size)
    remark = _uncertainty(estimate, size, texts.interval)
    return Cell(texts.value, remark, doubtful=doubtful, amounts=amounts)


def _rounded(estimate: Estimate, size: float) -> Rounded:
    # A baseline is often far larger than the pulse that stands on it.
    digits = 4 if estimate.quantity == "background" else 3
    return rounded(estimate.value / size, estimate.low / size, estimate.high / size, digits)


def _uncertainty(estimate: Estimate, size: float, interval: str) -> str:
    if Flag.FIXED in estimate.flags:
        return "fixed"
    if Flag.AT_BOUND in estimate.flags:
        return "at a bound; error not estimable"
    if Flag.NOT_IDENTIFIABLE in estimate.flags:
        return f"not identifiable; {interval or _standard_error(estimate, size)}"
    if Flag.ERROR_NOT_ESTIMABLE in estimate.flags:
        return "error not estimable"
    return interval


def _standard_error(estimate: Estimate, size: float) -> str:
    if isnan(estimate.stderr):
        return "error not estimable"
    return f"±\xa0{number(estimate.stderr / size, 2)}"
