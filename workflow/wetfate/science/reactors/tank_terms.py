"""The terms that both solvers of the stirred tanks work with.

numba's cache does not see edits to these constants. After one, touch the solvers' files.
"""

from typing import NamedTuple

from wetfate.core.records import Array
from wetfate.science.kinetics.rate_laws import RateLaw

# The sinks, which follow the reactors in the state. Each further solid has one more.
OUTFLOW, SEEPAGE, FIRST_SOLID = range(3)
# The columns of the forcing: the basin's flows, m3/s, the load on the first tank, kg/s, and the
# factor on the biofilm's rates.
INFLOW_RATE, OUTFLOW_RATE, SEEPAGE_RATE, LOAD, RATE_FACTOR = range(5)
# Classical Runge-Kutta: how far ahead each stage looks, and its weight.
AHEAD = (0.0, 0.5, 0.5, 1.0)
WEIGHTS = (1 / 6, 1 / 3, 1 / 3, 1 / 6)
STIFF = 0  # stands for the count of substeps of a step that is taken implicitly


class Tanks(NamedTuple):
    """What stays constant in a run. Reactors are the main tanks, and then any dead zones."""

    main_count: int
    shares: Array  # of the basin's volume, by reactor
    clearance: Array  # k_a S_a by reactor, m3/s
    background: float  # C*, kg/m3
    law: RateLaw
    exchange_flow: float  # each way between a tank and its dead zone, m3/s
    capacity: Array  # W K by solid and reactor: the mass sorbed at C = 1 kg/m3
    exponents: Array  # Freundlich's n, by solid
    decay_rates: Array  # k_d by solid, 1/s
