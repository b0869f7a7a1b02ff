"""The numbers that the user of a tracer test came for, and its rows in the comparison."""

from typing import NamedTuple

from wetfate.core.flags import Flag
from wetfate.kinds.tracer.models import PLAIN_CHANNEL_MODEL
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.kinds.tracer.report.forecasts import forecast_key_numbers, forecast_subject
from wetfate.kinds.tracer.report.uptake import leading_uptake_curve, uptake_key_numbers
from wetfate.report.display import capitalized, estimate_text
from wetfate.report.headline import ComparedRow, KeyNumber, KeyNumbers
from wetfate.report.key_numbers import (
    Key,
    compared_numbers,
    first_key_numbers,
    headline_numbers,
    key_number,
)

CHANNEL_PARAMETERS = ("area", "dispersion", "storage_area", "exchange_rate", "velocity")
# A transport model that does not lead gives key numbers if its RMSE is this fraction of the peak.
_CLOSE_FIT = 0.04


class _Station(NamedTuple):
    """One breakthrough curve. The comparison of datasets takes its moments with no tail added."""

    findings: TracerFindings
    curve: Curve
    extends_tail: bool = True


def _moment(at: _Station, quantity: str) -> KeyNumber | None:
    """With the tail extended where the record cut it, as that is the nearer to the truth."""
    display = at.findings.display(at.curve)
    within_window = at.findings.moments(at.curve).get(quantity)
    extended = at.findings.extended_moments(at.curve).get(quantity) if at.extends_tail else None
    if not extended or (within_window and within_window.value == extended.value):
        return key_number(within_window, display)
    basis = "tail extrapolated"
    if within_window and display.text(within_window) != display.text(extended):
        unit = display.unit(quantity)
        basis += f"; {estimate_text(within_window, unit)} without"
    return key_number(extended, display, basis=basis)


def _channel(at: _Station, quantity: str) -> KeyNumber | None:
    estimate = at.findings.channel_parameters(at.curve).get(quantity)
    if not estimate:
        return None
    basis = model_label(estimate.model).lower()
    if len(at.findings.fits.preferred(at.curve.tracer)) > 1:
        basis += ", last reach"
    return key_number(estimate, at.findings.display(at.curve), basis=basis)


def _packing(at: _Station, quantity: str) -> KeyNumber | None:
    """A dispersivity is by custom that of plain advection and dispersion, with no storage."""
    estimate = at.findings.of(at.curve, PLAIN_CHANNEL_MODEL).get(quantity)
    basis = model_label(PLAIN_CHANNEL_MODEL).lower()
    return key_number(estimate, at.findings.display(at.curve), basis=basis) or _moment(at, quantity)


def _fastest_path(at: _Station, quantity: str) -> KeyNumber | None:
    """Where parallel paths lead, the one that limits removal."""
    fit = at.findings.leading_fit(at.curve)
    if not (fit and (paths := at.findings.paths(at.curve, fit.model))):
        return None
    if Flag.EQUIFINAL in paths[0][quantity].flags:
        return None
    basis = model_label(fit.model).lower()
    return key_number(paths[0][quantity], at.findings.display(at.curve), basis=basis)


def _uptake(at: _Station, quantity: str) -> KeyNumber | None:
    estimate = at.findings.of(at.curve, "uptake").get(quantity)
    return key_number(estimate, at.findings.display(at.curve))


def _recovery_label(at: _Station) -> str:
    return f"Recovery of {at.curve.tracer}" if leading_uptake_curve(at.findings) else ""


def _mean_time_label(at: _Station) -> str:
    return capitalized(mean_time_name(at.findings, at.curve))


def _retardation_label(at: _Station) -> str:
    return f"Retardation of {at.curve.tracer}"


def _plateau_label(at: _Station) -> str:
    return "Fall to the plateau" if at.curve.washout else "Rise to the plateau"


def _each_tracer(at: _Station) -> list[_Station]:
    return [at._replace(curve=at.findings.last_curve(name)) for name in at.findings.test.tracers]


def _is_ungauged(at: _Station) -> bool:
    """Dilution gauging takes full recovery for granted, so the two do not go together."""
    return _moment(at, "discharge") is None


def _is_step(at: _Station) -> bool:
    return at.findings.residence.pulse(at.curve).is_step


def _is_slug(at: _Station) -> bool:
    return not at.findings.has_plateau(at.curve)


def _has_field_plateau(at: _Station) -> bool:
    return at.findings.has_plateau(at.curve) and not at.findings.test.is_column


def _shows_packing(at: _Station) -> bool:
    return at.findings.test.is_column and not at.curve.sorbs


def _is_stream(at: _Station) -> bool:
    return not (at.findings.test.volume or at.findings.test.is_column)


def _channel_is_equifinal(at: _Station) -> bool:
    """Whether its zones describe only the curve's shape.

    So they do where parallel paths fit as well, or where the storage area is not determined, as
    that trades against the channel's.
    """
    estimates = at.findings.channel_parameters(at.curve)
    storage = estimates.get("storage_area")
    is_open = storage is not None and Flag.NOT_IDENTIFIABLE in storage.flags
    return is_open or any(Flag.EQUIFINAL in x.flags for x in estimates.values())


def _channel_leads(at: _Station) -> bool:
    fit = at.findings.leading_fit(at.curve)
    return bool(fit and fit.inlet_condition) and _is_stream(at) and not _channel_is_equifinal(at)


def _rtd_leads(at: _Station) -> bool:
    return not (_channel_leads(at) or at.findings.test.is_column)


def _channel_fits(at: _Station) -> bool:
    rmse = at.findings.channel_parameters(at.curve).get("rmse")
    peak = at.findings.of(at.curve, "moments")["peak_concentration"].value
    is_close = rmse is not None and rmse.value < _CLOSE_FIT * peak
    return _channel_leads(at) or (_is_stream(at) and is_close and not _channel_is_equifinal(at))


KEY_NUMBERS = (
    Key("discharge", _moment, compared=True),
    Key("recovery", _moment, _recovery_label, headline=_is_ungauged, compared=True),
    Key("mean_time", _moment, _mean_time_label, compared=True),
    Key("retardation", _moment, _retardation_label, for_each=_each_tracer),
    Key("porosity", _moment, headline=_shows_packing),
    Key("pore_volumes", _moment, headline=_shows_packing),
    Key("dispersivity", _packing, headline=_shows_packing),
    Key("velocity", _packing, headline=_shows_packing),
    Key("plateau_concentration", _moment, _plateau_label, headline=_has_field_plateau),
    Key("discharge_gain", _moment, headline=_has_field_plateau),
    Key("travel_time", _moment, headline=_has_field_plateau),
    Key("share", _fastest_path, "Flow on the fastest path", headline=_rtd_leads),
    Key("mean_time", _fastest_path, "Mean time on the fastest path", headline=_rtd_leads),
    Key("area", _channel, headline=_channel_fits, compared=True),
    Key("dispersion", _channel, headline=_channel_leads, compared=True),
    Key("storage_area", _channel, headline=_channel_fits, compared=True),
    Key("exchange_rate", _channel, headline=_channel_leads, compared=True),
    Key("velocity", _channel, headline=_channel_leads),
    Key("volumetric_efficiency", _moment, headline=_rtd_leads, compared=True),
    Key("tanks", _moment, headline=_rtd_leads, compared=True),
    Key("short_circuiting_index", _moment, headline=_rtd_leads),
    # Every curve has these, so that there are key numbers even where nothing else could be found.
    Key("peak_time", _moment, headline=_is_slug),
    Key("peak_concentration", _moment, headline=_is_slug),
    Key("t10", _moment),
    Key("t50", _moment, headline=_is_step),
    Key("t90", _moment),
    Key("peclet", _moment, headline=False, compared=True),
    Key("uptake_length", _uptake, headline=False, compared=True),
    Key("uptake_velocity", _uptake, headline=False, compared=True),
)


def tracer_key_numbers(findings: TracerFindings) -> KeyNumbers:
    """Any first forecast and uptake, and then the hydraulics at one station."""
    curve = findings.leading_curve
    candidates = [
        *forecast_key_numbers(findings),
        *uptake_key_numbers(findings),
        *headline_numbers(KEY_NUMBERS, _Station(findings, curve)),
    ]
    elsewhere = "Every curve is under Overview." if len(findings.curves) > 1 else ""
    subject = _subject(findings, curve) + forecast_subject(findings)
    return first_key_numbers(subject, candidates, elsewhere)


def compared_rows(findings: TracerFindings) -> list[ComparedRow]:
    """A row for each curve: its moments within the window, and its best transport fit."""
    return [_compared_row(findings, curve) for curve in findings.curves]


def mean_time_name(findings: TracerFindings, curve: Curve) -> str:
    """What a curve's mean time is of: the way from an inlet station, a stream, or a basin."""
    if inlet := findings.test.inlet_curve(curve.tracer):
        return f"mean travel time from {inlet.station}"
    gauged = "discharge" in findings.moments(curve) or findings.test.flows.stations
    if gauged and not findings.test.volume:
        return "mean travel time"
    return "mean residence time"


def _subject(findings: TracerFindings, curve: Curve) -> str:
    name = curve.name
    if uptake_curve := leading_uptake_curve(findings):
        name = f"{curve.tracer} and {uptake_curve.tracer} at {curve.station}"
    subject = capitalized(f"synthetic {name}" if curve.synthetic else name)
    stations = len(findings.test.downstream_order(curve.tracer))
    if stations > 1:
        subject += f", the last of {stations} stations"
    return subject


def _compared_row(findings: TracerFindings, curve: Curve) -> ComparedRow:
    moments = findings.of(curve, "moments")
    leading_fits = findings.fits.preferred(curve.tracer)
    model = leading_fits[0].model if leading_fits else ""
    return ComparedRow(
        tracer=curve.tracer,
        station=curve.station,
        model=model,
        model_label=model_label(model) if model else "",
        numbers=compared_numbers(KEY_NUMBERS, _Station(findings, curve, extends_tail=False)),
        synthetic=curve.synthetic,
        # The peak time has no flag of its own, and so has just those of the whole curve.
        flags=moments["peak_time"].flags,
        distance=curve.distance,
    )
