"""Which readings a logger took in the stream, and which in the air or in a bucket.

The record is cut into spells at every sharp jump, and those that hold the tracer are kept. A pulse
returns to its baseline, so the air lies below that. A step does not, so it may lie at any level.
"""

from itertools import pairwise

import numpy as np

from wetfate.core.records import Array, Indices, Mask, Series
from wetfate.science.screening.landmarks import find_landmarks
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import running_median, scatter, windows_of
from wetfate.science.screening.rise import find_rise

# A probe is moved within this many intervals, and is judged by some readings on each side.
_TRANSIT = 3
_BESIDE = LIMITS.readings_for_level
_SHORTEST_SPELL = LIMITS.readings_for_noise
# A probe reads a new water within this time, s.
_SETTLING = 600.0
# A jump is this many times the noise. At five, a stir of the bed cuts a real drip in two.
_SHARP = 6.0
# A conductivity under this fraction of that which follows it was read in the air.
_DRY = 0.4


def find_readings_in_air(
    record: Series, *, is_step: bool, is_conductivity: bool, injection_duration: float
) -> Mask:
    """A mask of a logger's readings out of the stream. A washout must be mirrored first."""
    smooth = Series(record.time, running_median(record.value, _BESIDE))
    noise = scatter(record)
    # Near zero any flicker is a large fraction of the level, so it must also count in the record.
    spread = float(np.ptp(np.quantile(smooth.value, [0.1, 0.9])))
    spells = spells_between_jumps(smooth, noise, least=LIMITS.minor * spread)
    if is_step:
        wet = _spells_of_a_step(spells, record, noise, is_conductivity)
    else:
        wet = _spells_of_a_pulse(spells, record, smooth.value, noise, injection_duration)
    in_air = np.ones(len(record.time), bool)
    in_air[wet] = False
    return in_air


def spells_between_jumps(
    smooth: Series, noise: float, *, least: float = 0.0, of_level: float = LIMITS.substantial
) -> list[Indices]:
    """The runs of smoothed readings between sharp jumps of some size, and fraction of the level."""
    value = smooth.value
    padded = np.pad(value, _BESIDE - 1, "edge")
    unrest = np.ptp(windows_of(padded, _BESIDE), axis=0)
    start = np.arange(len(value) - _TRANSIT)
    landing = start + _TRANSIT
    before = unrest[start]
    after = unrest[landing + _BESIDE - 1]
    jump = np.abs(value[landing] - value[start])
    sharp = np.maximum.reduce(
        [
            of_level * np.maximum(np.abs(value[landing]), np.abs(value[start])),
            _SHARP * np.maximum(np.minimum(before, after), noise),
            # Tracer never falls sharply, so a fall counts however restless the air is after it.
            2 * np.where(value[landing] < value[start], before, np.maximum(before, after)),
        ]
    )
    starts = start[jump > sharp.clip(least)]
    starts = starts[~_is_gradual(smooth, starts)]
    in_transit = np.zeros(len(value), bool)
    for offset in range(1, _TRANSIT):
        in_transit[starts + offset] = True
    calm = np.flatnonzero(~in_transit)
    return np.split(calm, np.flatnonzero(np.diff(calm) > 1) + 1)


def _is_gradual(smooth: Series, starts: Indices) -> Mask:
    """Which apparent jumps are only the curve itself, read at long intervals or across a gap."""
    change = smooth.value[starts + _TRANSIT] - smooth.value[starts]
    duration = smooth.time[starts + _TRANSIT] - smooth.time[starts]
    # Read seldom, a probe that is moved settles within two intervals, and then holds its level.
    around = (starts[:, None] + np.arange(-1, 2 * _TRANSIT + 1)).clip(0, len(smooth.time) - 1)
    steps = np.sort(np.abs(np.diff(smooth.value[around], axis=1)), axis=1)
    in_other_steps = steps[:, :-2].sum(axis=1) / steps.sum(axis=1)
    is_spread = (duration > _SETTLING) & (in_other_steps > LIMITS.gross)
    change_before = smooth.value[starts] - smooth.at(smooth.time[starts] - duration)
    return np.asarray(is_spread | (change_before / change > 0.5))


def _spells_of_a_pulse(
    spells: list[Indices], record: Series, value: Array, noise: float, injection_duration: float
) -> Indices:
    """The readings from the logger's entry until it is lifted out, and any long wet spells."""
    peak = int(value.argmax())
    jumps = [(int(earlier[-1]), int(later[0])) for earlier, later in pairwise(spells)]
    exits = [
        (wet, dry) for wet, dry in jumps if wet >= peak and _is_far_below(value[dry], value[wet])
    ]
    last_wet, first_dry = exits[0] if exits else (len(value) - 1, None)

    first_wet = 0
    levels = []  # of the water, and of the air beside it
    for dry, wet in reversed(jumps):
        is_a_rise = wet <= peak and _is_far_below(value[dry], value[wet])
        if is_a_rise and _is_entry(record, value, (dry, wet, last_wet), injection_duration):
            # A probe may be in at once, and the first blanks can be all there are.
            unrest = max(LIMITS.clear * noise, np.ptp(value[wet : wet + _BESIDE]))
            is_settled = np.abs(record.value[dry : wet + 1] - value[wet]) <= unrest
            first_wet = dry + int(is_settled.argmax()) if is_settled.any() else wet
            levels.append((value[wet], value[dry]))
            break

    if first_dry is not None:
        # The end of a drip at an inlet falls to the baseline, and no further.
        # A probe that is still being placed dips, so the very lowest readings do not count.
        low = np.quantile(value[first_wet : peak + 1], LIMITS.substantial)
        baseline = min(value[first_wet], low, value[last_wet])
        least = max(LIMITS.clear * noise, LIMITS.substantial * (value[last_wet] - baseline))
        if _is_far_below(value[first_dry], baseline) and baseline - value[first_dry] > least:
            levels.append((baseline, value[first_dry]))
        else:
            last_wet = len(value) - 1
    if not levels:
        return np.arange(len(value))

    # A logger may have been put back, after it was lifted for a look.
    lowest_wet = max(water - LIMITS.gross * (water - air) for water, air in levels)
    long_spells = [spell for spell in spells if len(spell) >= 2 * _SHORTEST_SPELL]
    put_back = [x for x in long_spells if np.quantile(value[x], LIMITS.minor) > lowest_wet]
    return np.concatenate([np.arange(first_wet, last_wet + 1), *put_back])


def _is_far_below(air: float, water: float) -> bool:
    """Even a wet probe in air reads much less than it did in the water."""
    return bool(water - air > LIMITS.gross * abs(water))


def _is_entry(
    record: Series, value: Array, rows: tuple[int, int, int], injection_duration: float
) -> bool:
    """Whether a pulse of its own stands on the level that the record jumps to.

    The rise of a slug at an inlet is as sharp, but the record then falls back to where it began.
    """
    last_dry, first_wet, last_wet = rows
    wet = record.taken(slice(first_wet, last_wet + 1))
    if len(wet.time) < _SHORTEST_SPELL or wet.time[-1] <= 0:
        return False
    landmarks = find_landmarks(wet, by_logger=True)
    level = value[first_wet]
    rise = value[first_wet : last_wet + 1].max() - level
    if landmarks.only_noise or landmarks.faint or rise < landmarks.height / 2:
        return False
    if injection_duration and wet.time[0] > -LIMITS.minor * injection_duration:
        # The level of a pumped inlet may creep, but it does not wait first.
        is_late = wet.time[0] > LIMITS.wander * wet.time[-1]
        return bool(is_late and landmarks.foot >= _TRANSIT and rise > LIMITS.wander * level)
    return bool(value[last_wet] > (level + value[last_dry]) / 2 or wet.time[0] < 0)


def _spells_of_a_step(
    spells: list[Indices], record: Series, noise: float, is_conductivity: bool
) -> Indices:
    # The first is kept however short, as a few blanks may be all that precede a sharp rise.
    spells = [spells[0], *(spell for spell in spells[1:] if len(spell) >= _SHORTEST_SPELL)]
    spells = _rejoined(spells, record, noise)
    if is_conductivity:
        spells = _from_the_first_wet(spells, record)
    return _holding_the_step(_until_lifted_out(spells, record), record)


def _rejoined(spells: list[Indices], record: Series, noise: float) -> list[Indices]:
    """The spells, with those joined between which the logger was briefly out, or stuck."""
    time = record.time
    joined: list[Indices] = []
    for spell in spells:
        if (
            joined
            and _ends_stuck(record.value[joined[-1]])
            and _jump(joined[-1], spell, record) > 0
        ):
            joined[-1] = np.concatenate([joined[-1], spell])
            continue
        for place, earlier in enumerate(joined):
            is_brief = time[spell[0]] - time[earlier[-1]] < LIMITS.substantial * np.ptp(time)
            least_jump = max(LIMITS.substantial * abs(record.value[spell[0]]), LIMITS.clear * noise)
            if is_brief and abs(_jump(earlier, spell, record)) < least_jump / 2:
                joined[place:] = [np.concatenate([earlier, spell])]
                break
        else:
            joined.append(spell)
    return joined


def _ends_stuck(value: Array) -> bool:
    """Whether readings that hardly ever repeat end in a long run of one value."""
    changes = np.flatnonzero(np.diff(value))
    if len(changes) < _SHORTEST_SPELL or len(value) - changes[-1] <= _SHORTEST_SPELL:
        return False
    return bool(len(changes) > (1 - LIMITS.gross) * changes[-1])


def _length(spell: Indices, record: Series) -> int:
    """The number of a spell's readings that follow the injection."""
    return int(np.count_nonzero(record.time[spell] > 0))


def _jump(earlier: Indices, later: Indices, record: Series) -> float:
    """The change in level from the end of one spell to the start of the next."""
    before = np.median(record.value[earlier[-_SHORTEST_SPELL:]])
    return float(np.median(record.value[later[:_SHORTEST_SPELL]]) - before)


def _from_the_first_wet(spells: list[Indices], record: Series) -> list[Indices]:
    """The spells without any at the start that are far too low for the longer one that follows."""
    while len(spells) > 1:
        longest = max(spells[1:], key=lambda spell: _length(spell, record))
        water = np.median(record.value[spells[1][:_BESIDE]])
        is_dry = np.median(record.value[spells[0]]) < _DRY * water
        length = _length(spells[0], record) / max(_length(longest, record), 1)
        moves = np.ptp(np.quantile(record.value[spells[0]], [0.1, 0.9])) > LIMITS.wander * water
        has_a_step = length > LIMITS.gross and moves and _waits_and_rises(record.taken(spells[0]))
        if not is_dry or length >= 1 or has_a_step:
            break
        spells = spells[1:]
    return spells


def _until_lifted_out(spells: list[Indices], record: Series) -> list[Indices]:
    """The spells up to the first long one that ends in a sharp fall."""
    longest = max(_length(spell, record) for spell in spells)
    for count, (earlier, later) in enumerate(pairwise(spells), 1):
        if _length(earlier, record) > LIMITS.gross * longest and _jump(earlier, later, record) < 0:
            return spells[:count]
    return spells


def _holding_the_step(spells: list[Indices], record: Series) -> Indices:
    """The first spell that waits and then rises. Failing that, the step is itself a jump."""
    for spell, following in zip(spells, [*spells[1:], spells[-1]], strict=True):
        is_a_prelude = _length(spell, record) < LIMITS.gross * _length(following, record)
        if record.time[spell[-1]] <= 0 or (is_a_prelude and _jump(spell, following, record) > 0):
            continue
        if _waits_and_rises(record.taken(spell)):
            return spell
    for earlier, later in pairwise(spells):
        if _jump(earlier, later, record) > 0 and record.time[later[-1]] > -record.time[later[0]]:
            return np.concatenate([earlier, np.arange(earlier[-1] + 1, later[0]), later])
    return max(spells, key=lambda spell: _length(spell, record))


def _waits_and_rises(record: Series) -> bool:
    if len(record.time) < _SHORTEST_SPELL:
        return False
    rise = find_rise(record)
    if rise is None or rise.blanks < _BESIDE:
        return False
    return rise.height > max(LIMITS.clear * rise.noise, LIMITS.wander * abs(rise.base))
