"""The numbers that the user of a profile came for, and its row in the comparison."""

from dataclasses import replace

from wetfate.kinds.profile.report.findings import ProfileFindings, model_label
from wetfate.report.display import capitalized, labelled
from wetfate.report.headline import ComparedRow, KeyNumber, KeyNumbers
from wetfate.report.key_numbers import (
    Key,
    compared_numbers,
    first_key_numbers,
    headline_numbers,
    key_number,
)


def _at_outlet(findings: ProfileFindings, quantity: str) -> KeyNumber | None:
    profile = findings.leading_profile
    # A fitted rate lumps every loss, of which volatilization is only one.
    is_upper_limit = quantity == "air_flux" and findings.leading_model(profile) == "inverse"
    basis = "an upper limit" if is_upper_limit else ""
    if quantity == "areal_rate":
        basis = "for an even depth"
    if measured := findings.measured(profile).get(quantity):
        basis = f"the samples show {findings.display.text(measured)}"
    estimate = findings.leading_estimates(profile).get(quantity)
    return key_number(estimate, findings.display, basis=basis)


def _lacks_air_flux(findings: ProfileFindings) -> bool:
    return _at_outlet(findings, "air_flux") is None


def _lacks_background(findings: ProfileFindings) -> bool:
    return _at_outlet(findings, "background_concentration") is None


def _interval_needs(findings: ProfileFindings) -> str:
    is_fitted = findings.leading_model(findings.leading_profile) == "inverse"
    return "more samples" if is_fitted else "a rate that is fitted to samples"


_OF_THE_RATE = (
    Key("removal", _at_outlet, "Modelled removal at the outlet", compared=True),
    # With a background, only the excess over that halves.
    Key("half_life", _at_outlet, headline=_lacks_background, compared=True),
    Key("decay_rate", _at_outlet, "Volumetric rate, k", compared=True),
    Key("areal_rate", _at_outlet, "Areal rate, k × depth"),
    Key("background_concentration", _at_outlet),
    Key("concentration", _at_outlet, "Modelled concentration at the outlet", compared=True),
    Key("air_flux", _at_outlet),
    Key("areal_loss", _at_outlet, headline=_lacks_air_flux),  # which it would mostly repeat
)
KEY_NUMBERS = (
    *(replace(key, needs=_interval_needs) for key in _OF_THE_RATE),
    Key("inlet_concentration", _at_outlet, needs="more samples of the inflow"),
    Key("inlet_load", _at_outlet, needs="samples of the inflow in place of its given value"),
    Key("outflow_share", _at_outlet, "Load that reaches the outlet", needs=_interval_needs),
)


def profile_key_numbers(findings: ProfileFindings) -> KeyNumbers:
    """The leading rate of one compound, and what it gives at the outlet."""
    profile = findings.leading_profile
    compound = profile.compound.title + findings.survey.as_basis(profile.name)
    title = labelled(capitalized(compound), synthetic=profile.synthetic)
    subject = f"{title} along the flow path"
    elsewhere = "The overview has every compound." if len(findings.survey.profiles) > 1 else ""
    return first_key_numbers(subject, headline_numbers(KEY_NUMBERS, findings), elsewhere)


def compared_row(findings: ProfileFindings) -> ComparedRow:
    """The row of the compound that has the key numbers."""
    profile = findings.leading_profile
    model = findings.leading_model(profile)
    return ComparedRow(
        tracer=profile.name,
        station=findings.survey.outlet,
        model=model,
        model_label=model_label(model),
        numbers=compared_numbers(KEY_NUMBERS, findings),
        synthetic=findings.survey.synthetic,
    )
