"""What the reader of a forecast should know of how it was made, and which keys would add to it."""

from collections.abc import Iterator

from wetfate.core.formatting import percent
from wetfate.core.records import Note
from wetfate.kinds.tracer.forecast.question import Question, share_of_site
from wetfate.kinds.tracer.records.data import Curve, TracerData
from wetfate.science.kinetics.areal import (
    UNEVEN_DEPTH_LIMITS,
    USUAL_DEPTH_SPREAD,
    uneven_area_factor,
)
from wetfate.science.kinetics.compounds import Kinetics

# Below this volumetric efficiency, dead water may make a difference to an areal rate.
_LOW_EFFICIENCY = 0.8
# A site that lets out less than this share of its inflow ends in nearly still water.
_NEARLY_DRY = 0.25


def nearly_dry(question: Question, size_factor: float) -> Iterator[Note]:
    """A warning if little water would leave a site that is enlarged by this factor."""
    lost_share = size_factor * (question.water.inflow - question.water.outflow) / question.inflow
    if size_factor > 1 and 1 - lost_share < _NEARLY_DRY:
        text = (
            f"the site that meets its target would lose {percent(lost_share, 2)} of its inflow to "
            "evaporation and seepage. A little more of either would leave it dry."
        )
        yield Note(text, question.forecast.name, warning=True)


def uneven_depth_factor(question: Question, size_factor: float, tanks: float) -> float | None:
    """About the factor on the size under the usual spread of depths, for a rate that acts by area.

    None if the spread was given.
    """
    forecast = question.forecast
    is_assumed = question.acts_by_area and forecast.depth_spread is None
    if not (is_assumed and question.area and size_factor > 0 and tanks > 0):
        return None
    damkohler = forecast.areal_rate * size_factor * question.area / question.inflow
    return uneven_area_factor(damkohler, tanks, USUAL_DEPTH_SPREAD)


def remarks(
    test: TracerData, curve: Curve, question: Question, kinetics: Kinetics, efficiency: float
) -> Iterator[Note]:
    """The notes on one compound's forecast at a curve's station, given the site's `efficiency`."""
    forecast = question.forecast
    last_curve = test.downstream_order(curve.tracer)[-1]
    if curve is not last_curve:
        text = (
            f"its forecast is for {curve.station}, because no model was fitted at "
            f"{last_curve.station}."
        )
        yield Note(text, forecast.name, warning=True)
    if question.area and (share := share_of_site(test, curve)) < 1:
        yield Note(
            f"Forecasts are for {curve.station}, and their areas for the {percent(share)} of the "
            "site's length that the tracer crossed to get there."
        )
    if question.water.lateral_inflow:
        yield Note("Forecasts assume that the lateral inflow carries none of the compound.")
    if not forecast.rate_error:
        yield Note(
            "its confidence interval omits the uncertainty of its rate, which is usually the "
            "largest: give its 'rate_error'.",
            forecast.name,
        )
    if forecast.areal_rate and forecast.depth_spread is None:
        yield Note(
            "its areal rate assumes an even depth. Water in a deep channel contacts less of the "
            "bed, which a tracer cannot show. If the depth varies, give site.depth_spread.",
            forecast.name,
        )
    elif forecast.areal_rate and forecast.depth_spread:
        yield Note(UNEVEN_DEPTH_LIMITS, forecast.name)
    if question.acts_by_area and efficiency < _LOW_EFFICIENCY:
        yield Note(
            f"its areal rate acts on all the area, though the tracer found {percent(efficiency)} "
            "of the volume. If the flow misses part of the bed, give only the rest as site.area.",
            forecast.name,
        )
    if kinetics.distribution_coefficient and not question.losses.in_channel["burial"]:
        yield Note(
            "sorption only delays a steady inflow. To count burial, add "
            "environment.sediment_accumulation and site.depth.",
            forecast.name,
        )
    if not (test.volume or question.needs_no_depth):
        yield Note("Add site.volume to compare the forecasts with plug flow and P-k-C*.")
    if forecast.target or forecast.design_flow:
        yield Note(
            "At another size or flow, the depth, the shape of the residence-time distribution, and "
            "evaporation and seepage per area are kept as in the test. A new flow or outline can "
            "change them all, so test again after building."
        )
