"""Reaches with many exchange zones, against outside values, closed forms and conservation."""

from dataclasses import asdict, dataclass, replace

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.special import ive

from support import truth
from wetfate.core.records import Described, Series
from wetfate.pipeline.netcdf import read_record, write_record
from wetfate.science.rtd.moments import moments
from wetfate.science.transport.flow_field import FlowField, Forcing
from wetfate.science.transport.inlet import Inlet
from wetfate.science.transport.laplace import Solver, SteadyForwardModel, simulate
from wetfate.science.transport.median_time import f_med
from wetfate.science.transport.reach import Channel, ExchangeZone, Reach, Sources
from wetfate.science.transport.steady import steady_state
from wetfate.science.transport.stepping import SteppedForwardModel, simulate_unsteady
from wetfate.science.transport.zones import fill_zones, with_room_for_zones, zones_of_law

PROMISE = 1e-3  # of the peak
KINDS = ("channel", "storage", "sorbed")
PULSE = Inlet(np.array([0, 20, 60.0]), np.array([0, 1, 0.0]))
STATIONS = [20, 50, 100]

# E(t) in 1/s, from an inversion that shares no code with wetfate, for L = 100 m, u = 0.1 m/s,
# D = 0.1 m2/s, and zones of beta 0.2 and alpha 1e-3 1/s, and of beta 0.3 and alpha 5e-5 1/s.
TWO_ZONES = {
    800: 5.84111e-4,
    1000: 1.67858e-3,
    1500: 4.66568e-4,
    3000: 8.90441e-6,
    10_000: 1.90602e-6,
    30_000: 7.38921e-8,
}


def stream(*zones, dispersion=0.1):
    reach = Reach(100, 1, dispersion, further_zones=zones)
    return Channel((reach,), 0.1, "concentration", unbounded=True)


def with_reaches(channel, change):
    return replace(channel, reaches=tuple(change(reach) for reach in channel.reaches))


def zoned_channel(seed, counts=(30, 5)):
    """Two reaches with every process on, whose further zones differ in number and kind."""
    rng = np.random.default_rng(seed)
    channel = truth.random_channel(rng, 10 ** rng.uniform(0.3, 1.7), reaches=2)
    reaches = []
    for reach, count in zip(channel.reaches, counts, strict=True):
        zones = tuple(
            ExchangeZone(
                capacity=rng.uniform(0, 2 / count),
                release_rate=10 ** rng.uniform(-3.5, 0),
                loss_rate=rng.uniform(0, 3e-3),
                is_sorbent=bool(rng.random() < 0.4),
            )
            for _ in range(count)
        )
        sorption = {"sorption_capacity": 0.3, "sorption_rate": 0.01, "storage_sorption_rate": 1e-3}
        reaches.append(replace(reach, further_zones=zones, **sorption))
    return replace(channel, reaches=tuple(reaches))


def swelling(channel):
    """The channel's own water, with its flow and area swinging in time."""
    steady = FlowField.steady(channel)
    time = np.linspace(0, 400, 21)
    swing = 0.3 * np.sin(time / 50)[:, None] + steady.area_change
    flows = (field * (1 + swing) for field in (steady.flow, steady.dilution, steady.lateral_load))
    flow, dilution, lateral_load = flows
    return FlowField(time, steady.places, flow, swing, dilution, lateral_load)


def every_result(channel):
    """What each of the three solvers says of a channel."""
    time = np.linspace(0, 300, 30)
    sources = Sources(2.0, lateral=3.0, storage_background=[0.5, 1.0], production=1e-3)
    state = steady_state(channel, sources)
    flow_field = swelling(channel)
    from_clean = SteppedForwardModel(channel, Forcing(flow_field, PULSE), [100], [time])
    return [
        *(simulate(channel, PULSE, STATIONS, time, zone=kind) for kind in KINDS),
        *simulate_unsteady(channel, Forcing(flow_field, PULSE, sources=sources), STATIONS, time),
        state.channel,
        state.storage,
        list(asdict(state.budget(100)).values()),
        list(asdict(Solver(PULSE, 300).mass_budget(channel, 100)).values()),
        list(asdict(from_clean.mass_budget()).values()),
    ]


def assert_same_results(first, second):
    for ours, theirs in zip(every_result(first), every_result(second), strict=True):
        # The steady solver's thousands of cells magnify rounding to about 1e-10.
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-8 * np.abs(theirs).max())


def test_two_zones_give_the_values_of_an_independent_inversion():
    channel = stream(*zones_of_law([0.2, 0.3], [1e-3 / 0.2, 5e-5 / 0.3]))
    time = np.array(list(TWO_ZONES), float)
    expected = np.array(list(TWO_ZONES.values()))
    forcing = Forcing(FlowField.steady(channel), Inlet.slug(1))

    stepped = simulate_unsteady(channel, forcing, [100], time)[0, 0]
    assert stepped == pytest.approx(expected, abs=PROMISE * expected.max())
    default = simulate(channel, Inlet.slug(1), [100], time)[0]
    assert default == pytest.approx(expected, abs=PROMISE * expected.max())
    tight = simulate(channel, Inlet.slug(1), [100], time, tolerance=1e-7)[0]
    assert tight == pytest.approx(expected, rel=1e-5)  # they have six digits


def one_zone_in_time(peclet, capacity, release_rate, time):
    """E(t) with no transform: time in the channel, plus a Poisson number of exponential stays."""
    entry_rate = capacity * release_rate

    def with_stays(moving):
        entries = entry_rate * moving
        releases = release_rate * (time - moving)
        bessel = ive(1, 2 * np.sqrt(entries * releases))
        stays = release_rate * np.sqrt(entries / releases) * bessel
        stays *= np.exp(-((np.sqrt(entries) - np.sqrt(releases)) ** 2))
        return truth.slug_concentration_inlet(peclet, moving) * stays

    never_stored = truth.slug_concentration_inlet(peclet, time) * np.exp(-entry_rate * time)
    around_peak = [x for x in (0.1, 0.8, 1, 1.2, 3) if x < time]
    return never_stored + quad(with_stays, 0, time, points=around_peak, epsabs=1e-14)[0]


@pytest.mark.parametrize("peclet", [2, 30, 1000])
@pytest.mark.parametrize(("capacity", "release_rate"), [(0.2, 5), (0.3, 0.15), (2, 1)])
def test_the_tight_tolerance_holds_one_percent_far_down_the_tail(peclet, capacity, release_rate):
    reach = Reach(1, 1, 1 / peclet, further_zones=zones_of_law(capacity, release_rate))
    channel = Channel((reach,), 1.0, "concentration", unbounded=True)
    time = np.geomspace(0.2, 80, 60)
    exact = np.array([one_zone_in_time(peclet, capacity, release_rate, x) for x in time])
    shown = exact > 1e-7 * exact.max()
    # The error is greatest at the end of a record, so this one ends where the curve sinks.
    time = time[shown]
    summed = SteadyForwardModel(channel, Inlet.slug(1), [1], [time], tolerance=1e-7)
    assert summed(channel.table[None])[0] == pytest.approx(exact[shown], rel=0.01)
    by_fft = simulate(channel, Inlet.slug(1), [1], time, tolerance=1e-7)[0]
    assert by_fft == pytest.approx(exact[shown], rel=0.01)


def test_each_zone_adds_its_capacity_to_the_mean_and_its_stays_to_the_variance():
    capacity = np.linspace(0.01, 0.1, 12)
    release_rate = np.geomspace(1e-3, 1, 12)
    time = np.linspace(0, 30_000, 30_000)
    curve = simulate(stream(*zones_of_law(capacity, release_rate)), Inlet.slug(1), [100], time)
    found = moments(Series(time, curve[0]))
    mean = 1000 * (1 + capacity.sum())
    variance = 2 * mean**2 / 100 + 2 * 1000 * (capacity / release_rate).sum()
    assert (found.area, found.mean, found.variance) == pytest.approx((1, mean, variance), rel=1e-3)


def test_the_zones_of_otis_may_be_given_as_further_zones():
    def as_further_zones(reach):
        sorbent = ExchangeZone(reach.sorption_capacity, reach.sorption_rate, is_sorbent=True)
        zones = (sorbent, *reach.storage_zones)
        return replace(reach, storage_area=0.0, sorption_capacity=0.0, further_zones=zones)

    channel = with_reaches(zoned_channel(0), lambda reach: replace(reach, further_zones=()))
    assert_same_results(with_reaches(channel, as_further_zones), channel)


def test_splitting_every_zone_in_two_changes_nothing():
    def halved(reach):
        halves = tuple(replace(zone, capacity=zone.capacity / 2) for zone in reach.further_zones)
        return replace(reach, further_zones=halves + halves)

    channel = zoned_channel(1, counts=(6, 3))
    assert_same_results(with_reaches(channel, halved), channel)


@pytest.mark.parametrize("seed", range(4))
def test_the_three_solvers_agree_on_many_zones(seed):
    channel = zoned_channel(seed)
    flow_field = FlowField.steady(channel)
    time = np.linspace(0, 900, 100)
    stepped = simulate_unsteady(channel, Forcing(flow_field, PULSE), STATIONS, time)
    for kind, found in zip(KINDS, stepped, strict=True):
        exact = simulate(channel, PULSE, STATIONS, time, zone=kind)
        assert (np.abs(found - exact).max(axis=1) < PROMISE * exact.max(axis=1)).all(), kind

    state = steady_state(channel, Sources(1.0))
    places = np.array([20.0, 70.0])
    step = Inlet.step(1, 1e9)
    held = simulate_unsteady(channel, Forcing(flow_field, step, sources=Sources(1.0)), places, time)
    for index, settled in enumerate([state.at(places), state.storage_at(places)]):
        late = simulate(channel, step, places, np.array([1e5]), zone=KINDS[index])[:, 0]
        assert settled == pytest.approx(late, rel=PROMISE)
        assert held[index, :, -1] == pytest.approx(late, rel=PROMISE)


@pytest.mark.parametrize("seed", range(3))
def test_the_three_budgets_agree_and_close_on_what_was_fed(seed):
    channel = replace(zoned_channel(seed), inlet_condition="flux")
    forcing = Forcing(FlowField.steady(channel), PULSE)
    stepping = SteppedForwardModel(channel, forcing, [100], [np.linspace(0, 200, 20)])
    stepped = asdict(stepping.mass_budget())
    transformed = asdict(Solver(PULSE, 200).mass_budget(channel, 100))
    assert stepped == pytest.approx(transformed, abs=PROMISE * PULSE.area)
    assert min(transformed.values()) > 3 * PROMISE * PULSE.area
    assert stepped.pop("entered") == pytest.approx(PULSE.area, rel=1e-10)
    assert sum(stepped.values()) == pytest.approx(PULSE.area, rel=1e-10)

    # In the end, a slug has gone wherever the same mass goes each second in a steady state.
    in_the_end = asdict(Solver(Inlet.slug(1), 3e4).mass_budget(channel, 100))
    steady = asdict(steady_state(channel, Sources(1.0)).budget(100))
    assert steady == pytest.approx(in_the_end, abs=PROMISE)


def test_mass_is_conserved_with_many_zones_as_the_area_changes():
    channel = zoned_channel(0)
    forcing = Forcing(swelling(channel), PULSE)
    model = SteppedForwardModel(channel, forcing, [70], [np.linspace(0, 250, 20)])
    budget = asdict(model.mass_budget())
    entered = budget.pop("entered")
    assert sum(budget.values()) == pytest.approx(entered, rel=1e-10)


def test_the_mean_of_the_zones_times_their_size_is_the_mass_that_they_hold():
    channel = replace(zoned_channel(2), reaches=zoned_channel(2).reaches[:1])
    reach = channel.reaches[0]
    nodes, weights = np.polynomial.legendre.leggauss(5)
    places = reach.length * (nodes + 1) / 2
    sorbents = [zone.capacity for zone in reach.further_zones if zone.is_sorbent]
    sorbent_size = reach.area * (reach.sorption_capacity + sum(sorbents))
    budget = Solver(PULSE, 100).mass_budget(channel, reach.length)
    for kind, size, mass in [
        ("storage", reach.total_storage_area, budget.in_storage),
        ("sorbed", sorbent_size, budget.sorbed),
    ]:
        mean = simulate(channel, PULSE, places, np.array([100.0]), zone=kind)[:, 0]
        assert size * reach.length * (mean @ weights) / 2 == pytest.approx(mass, rel=PROMISE)


def test_as_a_pond_fills_water_keeps_its_size_and_a_sorbent_its_capacity():
    """A stirred pond, 1 m long, whose inflow of 1 m3/s raises its area from 2 m2 to 6 m2."""
    zones = (ExchangeZone(0.5, 0.8, 0.1), ExchangeZone(1.5, 0.4, 0.05, is_sorbent=True))
    reach = Reach(1, 2, 3000, storage_decay_rate=0.2, further_zones=zones)
    none = np.zeros((2, 2))
    filling = FlowField(
        time=np.array([0, 4.0]),
        places=np.array([0, 1.0]),
        flow=np.array([[1.0, 0], [1, 0]]),
        area_change=np.array([[0.0, 0], [4, 4]]),
        dilution=none,
        lateral_load=none,
    )

    def rates(time, state):
        channel, stored, sorbed = state
        area = 2 + time
        into_storage = 0.4 * (channel - stored)  # alpha = 0.5 × 0.8, and As stays at 1 m2
        sorbing = 0.4 * (channel - sorbed)
        return [
            (1 - channel) / area - into_storage - 1.5 * sorbing,
            into_storage * area / 1.0 - (0.1 + 0.2) * stored,
            sorbing - 0.05 * sorbed,
        ]

    time = np.linspace(0, 4, 9)
    exact = solve_ivp(rates, (0, 4), np.zeros(3), t_eval=time, rtol=1e-8, atol=1e-10).y
    found = simulate_unsteady(Channel((reach,), 1.0), Forcing(filling, Inlet.step(1, 9)), [1], time)
    assert found[:, 0] == pytest.approx(exact, abs=PROMISE * exact.max())


@pytest.mark.parametrize("unbounded", [False, True])
def test_water_at_its_background_stays_there_whatever_its_zones(unbounded):
    """Production balances loss in all the water, and a sorbent has neither."""
    zones = (ExchangeZone(0.5, 2), ExchangeZone(0.2, 0.1), ExchangeZone(3, 1, is_sorbent=True))
    reach = Reach(1, 2, 0.3, 0.4, 1, decay_rate=0.7, storage_decay_rate=0.7, further_zones=zones)
    channel = Channel((reach,), 1.0, unbounded=unbounded)
    state = steady_state(channel, Sources(5.0, production=0.7 * 5))
    assert state.channel == pytest.approx(5, rel=1e-8)
    assert state.storage == pytest.approx(5, rel=1e-8)


def test_a_law_written_into_tables_is_the_law_given_to_reaches():
    plain = Channel((Reach(40, 1, 0.5), Reach(60, 2, 0.3, 0.2, 1e-3)), 1.0)
    capacity = np.outer([0.5, 1.0], np.linspace(0.01, 0.1, 12))
    release_rate = np.geomspace(1e-3, 1, 12)
    tables = with_room_for_zones(np.array([plain.table] * 2), 20)
    fill_zones(tables[:, 1:], np.ones(20), np.ones(20))  # which the next must wholly replace
    fill_zones(tables[:, 1:], capacity[:, None], release_rate)

    time = np.linspace(0, 900, 50)
    curves = SteadyForwardModel(plain, PULSE, [100], [time])(tables)
    for table, curve, betas in zip(tables, curves, capacity, strict=True):
        law = {"further_zones": zones_of_law(betas, release_rate)}
        channel = plain.with_properties([{}, law], [40])
        exact = simulate(channel, PULSE, [100], time)[0]
        stepping = SteppedForwardModel(
            channel, Forcing(FlowField.steady(channel), PULSE), [100], [time]
        )
        assert curve == pytest.approx(exact, abs=PROMISE * exact.max())
        assert stepping(table[None])[0] == pytest.approx(exact, abs=PROMISE * exact.max())


def test_all_storage_zones_count_as_storage_and_no_sorbent_does():
    fast = (ExchangeZone(0.3, 1e4), ExchangeZone(1, 1e4, is_sorbent=True), ExchangeZone(9, 0))
    reach = Reach(1, 2, 0.01, storage_area=0.4, exchange_rate=2e3, further_zones=fast)
    assert reach.total_storage_area == pytest.approx(1)
    assert reach.entry_rate == pytest.approx(5e3)
    # Fast zones retard the whole curve by 1 + their capacities.
    assert f_med(Channel((reach,), 1.0), 1) == pytest.approx(1 - 2 / 2.5, abs=1e-3)


@dataclass(frozen=True)
class Stored(Described):
    channel: Channel
    synthetic: bool = True


def test_zones_come_back_from_a_stored_channel(tmp_path):
    record = Stored("Zones", zoned_channel(0))
    write_record(tmp_path / "fit.nc", record, record)
    assert read_record(tmp_path / "fit.nc", Stored) == record


def test_impossible_zones_are_refused():
    with pytest.raises(ValueError, match="capacity must be finite and not negative"):
        ExchangeZone(-0.1, 1)
    with pytest.raises(ValueError, match="release_rate must be finite"):
        zones_of_law([0.1], [np.nan])
    with pytest.raises(ValueError, match="room for 0 zones"):
        fill_zones(stream().table, np.ones(1), np.ones(1))
