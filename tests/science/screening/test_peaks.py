"""The peaks of a series, against scipy's."""

import numpy as np
import pytest
import scipy.signal

from wetfate.science.screening.peaks import find_peaks


@pytest.mark.parametrize("count", [2, 3, 10, 500])
def test_the_peaks_of_a_random_walk(count):
    value = np.random.default_rng(count).normal(size=count).cumsum()
    rows, expected = scipy.signal.find_peaks(value, prominence=0)
    found = find_peaks(value)
    assert found.rows.tolist() == rows.tolist()
    assert found.prominence == pytest.approx(expected["prominences"])
    assert found.rise == pytest.approx(value[rows] - value[expected["left_bases"]])
