"""The lines of dataset.yaml that a check proposes. Each is tried before it is offered."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from wetfate.core.doubts import TOLERANCE, effect
from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.records.data import Curve, Injection
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.screening import phrases
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, Screened, TracerSuspicion
from wetfate.science.rtd.background import Background, BackgroundRule, Span
from wetfate.science.rtd.moments import moments

Screen = Callable[[Curve, Injection], Screened]

_BASELINE = "If the baseline was measured elsewhere, such as upstream, give it as 'background'."
_READINGS = "Look up what happened then, and 'exclude' any readings that are not of the stream."
# What to say where no line can be offered.
_TO_LOOK_UP = {
    Flag.DRIFT: _BASELINE,
    Flag.BACKGROUND_ASSUMED: _BASELINE,
    Flag.SPIKE: _READINGS,
    Flag.CLIPPED: "Look up the sensor's range.",
    Flag.SECOND_PULSE: "Look up whether more tracer went in, and when.",
    Flag.EARLY_ARRIVAL: "Compare the logger's clock with the watch.",
    Flag.UNSTEADY_PLATEAU: "Look up when the pump ran, and at what rate.",
}


@dataclass(frozen=True, kw_only=True)
class Keys:
    """Keys to give to a curve or its injection. Times are in seconds since the injection."""

    window: Span | None = None
    background: Background | None = None
    exclude: tuple[Span, ...] = ()  # besides those that the curve has
    plateau: Span | None = None
    unscreened: bool = False
    injection_later_by: float = 0.0
    injection_duration: float = 0.0

    def lines(self, curve: Curve, injection: Injection, window: Span) -> str:
        """As they are typed. A sloping baseline is given at the ends of the `window`."""
        lines = []
        if self.background:
            lines.append(phrases.background_line(curve, self.background, self.window or window))
        if self.window:
            lines.append(phrases.window_line(*self.window))
        if self.exclude:
            spans = (phrases.typed_span(*span) for span in (*curve.exclude, *self.exclude))
            lines.append(f"exclude: [{', '.join(spans)}]")
        if self.plateau:
            lines.append(f"plateau: {phrases.typed_span(*self.plateau)}")
        if self.unscreened:
            lines.append("screening: false")
        if self.injection_later_by:
            lines.append(phrases.injection_lines(injection, self.injection_later_by))
        if self.injection_duration:
            lines.append(f"injection:\n  duration: {self.injection_duration / 60:.4g} min")
        return "\n".join(lines)

    def applied_to(self, curve: Curve, injection: Injection) -> tuple[Curve, Injection]:
        """The curve and the injection as they would be read with these keys."""
        later_by = self.injection_later_by

        def on_the_new_clock(series: Series) -> Series:
            return replace(series, time=series.time - later_by)

        rule = curve.background
        if self.background:
            rule = BackgroundRule("given", tuple((x, self.background.at(x)) for x in (0.0, 1.0)))
        curve = replace(
            curve,
            readings=on_the_new_clock(curve.readings),
            censoring=curve.censoring and on_the_new_clock(curve.censoring),
            window=self.window or curve.window,
            background=rule,
            exclude=(*curve.exclude, *self.exclude),
            plateau=self.plateau or curve.plateau,
            screening=curve.screening and not self.unscreened,
        )
        return curve, replace(
            injection,
            duration=self.injection_duration or injection.duration,
            others=tuple(time - later_by for time in injection.others),
        )


@dataclass(frozen=True)
class Remediable(Suspicion[Reinterpretation]):
    """A suspicion with the keys that may settle it. With none, only the notebook can."""

    keys: Keys | None = field(default=None, kw_only=True)


def with_tried_remedy(
    suspicion: TracerSuspicion, curve: Curve, injection: Injection, pulse: Pulse, screen: Screen
) -> TracerSuspicion:
    """The suspicion with its lines, if they work. Otherwise it says what to look up."""
    if not isinstance(suspicion, Remediable) or not _matters(suspicion, pulse, injection):
        return suspicion
    keys = suspicion.keys
    if keys and _settles(keys, suspicion, curve, injection, pulse, screen):
        return replace(suspicion, remedy=keys.lines(curve, injection, pulse.window))
    advice = _TO_LOOK_UP.get(suspicion.cause, "")
    return replace(suspicion, seen=f"{suspicion.seen} {advice}".strip())


def _settles(
    keys: Keys,
    suspicion: TracerSuspicion,
    curve: Curve,
    injection: Injection,
    pulse: Pulse,
    screen: Screen,
) -> bool:
    """Whether, with the keys, the record passes its checks and gives one of the alternatives."""
    trial = passing_with(keys, curve, injection, screen)
    if trial is None:
        return False
    found = _amount_and_time(trial, Reinterpretation(), keys.applied_to(curve, injection)[1])
    return any(
        not _differ(found, _amount_and_time(pulse, alternative, injection))
        for alternative in suspicion.alternatives.values()
    )


def passing_with(keys: Keys, curve: Curve, injection: Injection, screen: Screen) -> Pulse | None:
    """The pulse that some keys give, if the record then passes its checks."""
    new_curve, new_injection = keys.applied_to(curve, injection)
    try:
        trial = screen(new_curve, new_injection)
    except InputError:
        return None
    is_in_doubt = any(_matters(other, trial.pulse, new_injection) for other in trial.suspicions)
    return None if is_in_doubt else trial.pulse


def _matters(suspicion: TracerSuspicion, pulse: Pulse, injection: Injection) -> bool:
    as_read = _amount_and_time(pulse, Reinterpretation(), injection)
    others = [_amount_and_time(pulse, x, injection) for x in suspicion.alternatives.values()]
    return not others or any(_differ(as_read, other) for other in others)


def _amount_and_time(
    pulse: Pulse, change: Reinterpretation, injection: Injection
) -> tuple[float, float]:
    """What every key number rests on: the area, or a plateau times its duration, and mean time."""
    pulse = change.pulse or pulse
    if not pulse.is_step:
        found = moments(pulse.with_tail if change.extended else pulse.observed)
        return found.area, found.mean + change.earlier_by
    rise = pulse.observed.between(-np.inf, pulse.plateau.end if pulse.plateau else np.inf)
    filled = float(np.trapezoid(rise.value, rise.time)) / pulse.level if pulse.level else np.nan
    return pulse.level * injection.duration, float(rise.time[-1]) - filled + change.earlier_by


def _differ(these: tuple[float, float], those: tuple[float, float]) -> bool:
    return any(effect(a, b) > TOLERANCE for a, b in zip(these, those, strict=True))
