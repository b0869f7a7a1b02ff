"""The verdict on a trial, and the trials of one kind.

A key number is wrong if it is over 5 % from the truth, and also from the result of the same record
without the fault, and is neither `doubtful` nor refused. If its 95 % interval holds either, it is
counted apart, as `covered`. A record has the verdict of its worst key number. A key number that is
missing or undefined counts as refused, and a crash or a run that does not end as wrong.
"""

import re
import signal
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from tempfile import TemporaryDirectory
from zlib import crc32

import numpy as np

import wetfate
from support.fault_trials.catalogue import FAULTS, KINDS, Fault
from support.fault_trials.trial import KeyNumber, Trial
from support.verdicts import TOLERANCE


class Outcome(StrEnum):
    """From best to worst."""

    RIGHT = "right"
    RIGHT_BUT_DOUBTFUL = "right, doubtful"
    DOUBTFUL = "doubtful"  # and off, or refused
    COVERED = "covered"
    WRONG = "wrong"


@dataclass(frozen=True)
class Result:
    key: KeyNumber
    value: float = np.nan
    low: float = np.nan
    high: float = np.nan
    remark: str = ""  # the flags, or the words of a refusal
    crashed: bool = False
    without_fault: float = np.nan

    @property
    def is_doubtful(self):
        return not self.crashed and ("doubtful" in self.remark or np.isnan(self.value))

    @property
    def references(self):
        return [x for x in (self.key.truth, self.without_fault) if x is not None and np.isfinite(x)]

    @property
    def outcome(self):
        if any(abs(self.value - x) <= TOLERANCE * abs(x) for x in self.references):
            return Outcome.RIGHT_BUT_DOUBTFUL if self.is_doubtful else Outcome.RIGHT
        if self.is_doubtful:
            return Outcome.DOUBTFUL
        holds = any(self.low <= x <= self.high for x in self.references)
        return Outcome.COVERED if holds else Outcome.WRONG

    def __str__(self):
        references = " or ".join(f"{x:.4g}" for x in self.references) or "no number"
        found = f"{self.value:.4g} ({self.low:.3g} to {self.high:.3g})"
        return f"{self.key.quantity} {found} for {references}  {self.remark[:200]}"


@dataclass(frozen=True)
class Judged:
    fault: str
    number: int
    trial: Trial
    results: tuple[Result, ...]

    @property
    def outcome(self):
        return max((x.outcome for x in self.results), key=list(Outcome).index)

    @property
    def is_doubtful(self):
        return any(x.is_doubtful for x in self.results)

    @property
    def names_cause(self):
        cause = FAULTS[self.fault].cause
        return any(re.search(cause, x.remark) for x in self.results if x.is_doubtful)

    def __str__(self):
        heading = f"{self.fault} {self.number} ({self.trial.setting}): {self.outcome}"
        return "\n    ".join([heading, *map(str, self.results)])


@contextmanager
def time_limit(seconds):
    """Raise TimeoutError after so much processor time, on a system that has such a timer."""
    if not seconds or not hasattr(signal, "setitimer"):
        yield
        return

    def stop(*_):
        raise TimeoutError(f"no result after {seconds} s")

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def summary_of(folder, stage):
    data = wetfate.read(folder)
    if stage != "simulate":
        return wetfate.summary(getattr(wetfate, stage)(data))
    fitted = wetfate.fit(data)
    return wetfate.summary(fitted, wetfate.simulate(data, fitted))


def result_in(table, key):
    models = key.models or table["model"][table["flag"].str.contains("leading")]
    rows = table[(table["quantity"] == key.quantity) & table["value"].notna()]
    for column, name in key.where.items():
        rows = rows[rows[column] == name]
    for model in models:
        for row in rows[rows["model"] == model].itertuples():
            return Result(key, row.value, row.low, row.high, row.flag)
    return Result(key, remark="no value")


def results_of(trial, longest_run=None):
    with TemporaryDirectory() as folder:
        trial.write(folder)
        try:
            with (
                time_limit(longest_run),
                warnings.catch_warnings(action="ignore", category=wetfate.DoubtWarning),
            ):
                table = summary_of(folder, trial.stage)
        except wetfate.InputError as error:
            refusal = "refused: " + str(error).replace(folder, "")
            return tuple(Result(key, remark=refusal) for key in trial.key_numbers)
        except Exception as error:  # one crash should not cost the whole run
            crash = f"crashed: {error!r}"
            return tuple(Result(key, remark=crash, crashed=True) for key in trial.key_numbers)
    return tuple(result_in(table, key) for key in trial.key_numbers)


class Trials:
    """The records of one kind: synthetic, or real if given the `field_data`.

    A record depends only on the kind, the seed, its fault and its number.
    """

    WORLDS = 24  # that the faults are put in

    def __init__(self, kind, seed=0, field_data=None, longest_run=None):
        self.kind = kind
        self.seed = seed
        self._results_of = partial(results_of, longest_run=longest_run)
        self.real = KINDS[kind].real(field_data) if field_data else None
        self._worlds = dict(enumerate(self.real or ()))
        self._sound = {}

    def faults(self):
        """The names of those that these records can have."""
        return [
            name
            for name, fault in FAULTS.items()
            if self.kind in fault.kinds
            and (any(self._suited(fault)) if isinstance(fault, Fault) else not self.real)
        ]

    def sound(self, number):
        if number not in self._sound:
            trial = self._world(number)
            results = [
                replace(x, without_fault=x.value) if x.key.truth is None else x
                for x in self._results_of(trial)
            ]
            self._sound[number] = Judged("sound", number, trial, tuple(results))
        return self._sound[number]

    def faulty(self, name, number, size=None, worlds=None):
        """With a fault of a random size, in any of the first so many `worlds` that suit it."""
        fault = FAULTS[name]
        rng = self._generator(name, number)
        drawn_size = rng.random()
        size = drawn_size if size is None else size
        if not isinstance(fault, Fault):
            trial = fault.make(rng, size)
            return Judged(name, number, trial, self._results_of(trial))
        suited = [x for x, suits in enumerate(self._suited(fault)) if suits][:worlds]
        sound = self.sound(int(rng.choice(suited)))
        trial = fault.spoil(rng, sound.trial, size)
        pairs = zip(self._results_of(trial), sound.results, strict=True)
        results = tuple(replace(found, without_fault=before.value) for found, before in pairs)
        return Judged(name, number, trial, results)

    def _suited(self, fault):
        count = len(self.real) if self.real else min(self.WORLDS, 6 * KINDS[self.kind].count)
        return (bool(fault.suits(self._world(number))) for number in range(count))

    def _world(self, number):
        if number not in self._worlds:
            self._worlds[number] = KINDS[self.kind].world(self._generator("sound", number))
        return self._worlds[number]

    def _generator(self, name, number):
        return np.random.default_rng([self.seed, crc32(f"{self.kind} {name}".encode()), number])
