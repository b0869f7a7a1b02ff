"""First-order loss on the bed, after Alvord and Kadlec (1996). SI units."""

from math import log1p, sqrt

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.optimize import brentq

from wetfate.science.kinetics.design import tanks_in_series

# An assumed spread of depths, which only shows how far an uneven bed can move a size. It is about
# that of a marsh with a fifth of its bed three times as deep as the rest.
USUAL_DEPTH_SPREAD = 0.5
_DEPTH_CLASSES = 5
# What `depth_classes` assumes, as every report that rests on it says.
UNEVEN_DEPTH_LIMITS = (
    "the depths are taken as log-normal, and deep water as staying no longer than shallow. The "
    "confidence intervals leave that out. A distinct channel that carries more than its part of "
    "the flow can need a much larger area."
)


def volumetric_rate(areal_rate: float, depth: float) -> float:
    """The volumetric rate of a loss on the bed, 1/s, from its areal rate in m/s.

    k_w = k_a S_a / V_w = k_a / h, where the active area S_a is the bed and h is the mean depth.
    Equation 4 of Alvord and Kadlec (1996).
    """
    return areal_rate / depth


def depth_classes(spread: float) -> list[tuple[float, float]]:
    """Shares of the flow, each with its factor on an areal rate: the mean depth over its own.

    Depths are log-normal with this coefficient of variation, and water stays as long in deep paths
    as in shallow ones. The factor is then log-normal over the flow, with a mean of one and the same
    `spread`. The classes are the nodes of Gauss-Hermite quadrature.
    """
    if not spread:
        return [(1.0, 1.0)]
    nodes, weights = hermegauss(_DEPTH_CLASSES)
    shares = weights / weights.sum()
    factors = np.exp(sqrt(log1p(spread**2)) * nodes)
    return list(zip(shares.tolist(), (factors / (shares @ factors)).tolist(), strict=True))


def uneven_area_factor(damkohler: float, tanks: float, spread: float) -> float:
    """The factor on the area that makes up for a `spread` of depths, in steady tanks at k A / Q."""
    if not damkohler > 0:
        return 1.0
    even = tanks_in_series(damkohler, 1.0, tanks)
    classes = depth_classes(spread)

    def excess(area: float) -> float:
        return (
            sum(share * tanks_in_series(x * damkohler, area, tanks) for share, x in classes) - even
        )

    # Were all of the flow in the deepest class, this factor would be enough.
    return float(brentq(excess, 0.0, 2 / classes[0][1]))
