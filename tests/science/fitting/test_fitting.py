import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.stats import linregress

from wetfate.core.records import Constraint
from wetfate.science.fitting.derivatives import Differentiable
from wetfate.science.fitting.parameters import Parameter
from wetfate.science.fitting.profile import Limit
from wetfate.science.fitting.search import minimise, multistart
from wetfate.science.fitting.uncertainty import Uncertainty

X = np.linspace(0, 1, 30)
Y = 2 + 3 * X + np.random.default_rng(0).normal(0, 0.1, len(X))
LINE = [Parameter.around("a", 1, 1e-3, 1e3), Parameter("b", 1, -10, 10, logarithmic=False)]


def line(values):
    return values["a"] + values["b"] * X - Y


def assess(parameters):
    return Uncertainty(line, parameters, minimise(line, parameters, {}))


def test_errors_match_linear_regression():
    exact, found = linregress(X, Y), assess(LINE)
    assert (found.linear_interval("a").value, found.linear_interval("a").stderr) == pytest.approx(
        (exact.intercept, exact.intercept_stderr), rel=1e-5
    )
    assert (found.linear_interval("b").value, found.linear_interval("b").stderr) == pytest.approx(
        (exact.slope, exact.stderr), rel=1e-5
    )
    middle = found.delta_interval(lambda values: values["a"] + values["b"] / 2)
    assert middle.stderr == pytest.approx(exact.stderr * X.std(), rel=1e-5)


def test_a_parameter_without_effect_has_no_error_and_spoils_no_other():
    found = assess([*LINE, Parameter.around("idle", 5, 0.1, 10)])
    assert np.isnan(
        [
            found.linear_interval("idle").stderr,
            found.linear_interval("idle").low,
            found.linear_interval("idle").high,
        ]
    ).all()
    assert found.linear_interval("idle").flags == ("not_identifiable", "at_start")
    # One degree of freedom fewer.
    assert found.linear_interval("b").stderr == pytest.approx(
        linregress(X, Y).stderr * (28 / 27) ** 0.5, rel=1e-4
    )


def test_a_bound_that_binds_is_kept_and_flagged():
    found = assess([LINE[0].constrained(Constraint(high=1.5)), LINE[1]]).linear_interval("a")
    assert found.value == pytest.approx(1.5)
    assert found.flags == ("at_bound", "correlated_residuals")
    assert np.isnan(found.stderr)


def test_a_users_bound_may_lie_beyond_the_default_ones():
    moved = LINE[0].constrained(Constraint(low=1e5))
    assert moved.low == 1e5 < moved.high


def test_several_starts_escape_a_false_minimum():
    def wave(values):
        return np.sin(values["k"] * X) - np.sin(20 * X)

    parameters = [Parameter.around("k", 5, 0.01, 10)]
    assert minimise(wave, parameters, {"k": 3}).cost > 1
    best = multistart(wave, parameters, [[{"k": k}] for k in (3, 10, 18, 40)])
    assert best.values["k"] == pytest.approx(20)


def test_a_parameter_keeps_its_interval_in_a_flat_valley_that_ends():
    """Only a + c shows, so the linearised errors are boundless. But c lies from 0.2 to 0.6."""

    def residuals(values):
        return line(values) + values["c"]

    parameters = [*LINE, Parameter("c", 0.4, 0.2, 0.6)]
    found = Uncertainty(residuals, parameters, minimise(residuals, parameters, {}))
    of_the_sum = assess(LINE).profile_interval("a")
    assert np.isnan(found.linear_interval("a").stderr)
    interval = found.profile_interval("a")
    assert interval.low == pytest.approx(of_the_sum.low - 0.6, rel=5e-3)
    assert interval.high == pytest.approx(of_the_sum.high - 0.2, rel=5e-3)
    assert "not_identifiable" not in interval.flags
    inverse = found.delta_interval(lambda values: 1 / values["a"])
    assert (inverse.low, inverse.high) == pytest.approx((1 / interval.high, 1 / interval.low))
    assert not inverse.flags


def test_a_profile_crosses_a_plateau_just_under_its_limit():
    def residuals(values):
        x = np.log(values["a"])
        return np.array([1.9 * np.tanh(100 * x), 10 * max(abs(x) - 0.5, 0)])

    parameters = [Parameter.around("a", 1, 1e-3, 1e3)]
    found = Uncertainty(residuals, parameters, minimise(residuals, parameters, {}), noise=1.0)
    interval = found.profile_interval("a")
    end = 0.5 + np.sqrt(1.96**2 - 1.9**2) / 10
    assert np.log([interval.low, interval.high]) == pytest.approx([-end, end], rel=0.04)


def test_a_descent_leaves_a_bound_that_it_has_run_into():
    """Rosenbrock's valley starts below the bound on y, and ends above it."""

    def valley(values):
        return np.array([10 * (values["y"] - values["x"] ** 2), 1 - values["x"]])

    parameters = [Parameter("x", 1, -2, 2, False), Parameter("y", 1, 0.05, 2, False)]
    found = minimise(valley, parameters, {"x": 0.01, "y": 0.05})
    assert found.converged
    assert found.values == pytest.approx({"x": 1, "y": 1})


def test_a_profile_keeps_within_a_limit():
    """Only a + c shows. Other evidence puts c between 0.3 and 0.5."""

    def residuals(values):
        return line(values) + values["c"]

    parameters = [*LINE, Parameter("c", 0.4, 0.01, 1.5)]
    best = minimise(residuals, [*LINE, Parameter("c", 0.4, 0.01, 1.5, fixed=0.4)], {})
    limits = [Limit(lambda values: values["c"], 0.3, 0.5)]
    interval = Uncertainty(residuals, parameters, best).profile_interval("a", limits=limits)
    of_the_sum = assess(LINE).profile_interval("a")
    expected = (of_the_sum.low - 0.5, of_the_sum.high - 0.3)
    assert (interval.low, interval.high) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_a_descent_among_many_bounds_ends_at_the_best_fit(seed):
    """Sixteen exponentials that look alike, with amplitudes that may not be negative."""
    time = np.linspace(0, 3, 60)
    shapes = np.exp(-np.outer(time, np.geomspace(0.3, 30, 16)))
    readings = shapes[:, ::5].mean(axis=1) + np.random.default_rng(seed).normal(0, 0.01, len(time))
    parameters = [Parameter(f"a{index}", 0.1, 0, 10, logarithmic=False) for index in range(16)]

    def residuals(values):
        return shapes @ list(values.values()) - readings

    found = minimise(residuals, parameters, {}, iterations=25)
    assert found.converged
    assert found.cost == pytest.approx(nnls(shapes, readings)[1] ** 2, rel=1e-7)


def test_rounding_does_not_drive_a_descent_along_a_flat_valley():
    """Only the product of a and b shows, so their ratio should stay as it started."""
    time = np.linspace(0, 3, 40)
    readings = np.exp(-time) + np.random.default_rng(0).normal(0, 0.01, len(time))

    def residuals(values):
        return np.exp(-values["a"] * time * values["b"]) - readings

    def derivatives(_free, values):
        slope = -values["a"] * values["b"] * time * (residuals(values) + readings)
        return slope * np.random.default_rng(0).normal(1, 1e-15, (2, len(time)))

    parameters = [Parameter.around(name, 1, 1e-3, 1e3) for name in "ab"]
    found = minimise(Differentiable(residuals, derivatives), parameters, {"a": 3, "b": 0.5})
    assert found.values["a"] / found.values["b"] == pytest.approx(6, rel=0.05)


def test_a_refit_that_sticks_does_not_end_a_profile():
    """The valley y = sin(4 x) winds, and a start that misses it lands on a flat upland."""

    def residuals(values):
        x, y = values["x"], values["y"]
        return np.array([x + 0.4 * np.tanh(4 * x), np.clip(3 * (y - np.sin(4 * x)), -2, 2)])

    parameters = [Parameter(name, 1, -10, 10, logarithmic=False) for name in "xy"]
    best = minimise(residuals, parameters, {"x": 0, "y": 0})
    interval = Uncertainty(residuals, parameters, best, noise=1.0).profile_interval("x")
    assert (interval.low, interval.high) == pytest.approx((-1.56, 1.56), rel=0.03)
