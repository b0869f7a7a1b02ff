"""Units mean what a hydrologist means, or are refused with the spelling to use."""

import pytest

from wetfate.core.errors import InputError
from wetfate.readers.units.conversion import signal_unit, size_of
from wetfate.readers.units.formulas import BASES, molar_mass
from wetfate.readers.units.registry import parsed_once
from wetfate.readers.units.spellings import split_basis
from wetfate.readers.units.substances import Substance

FOOT = 0.3048
GALLON = 3.785411784e-3
ACRE = 43560 * FOOT**2
DAY = 86400
YEAR = 365.25 * DAY
SPELLINGS = [
    ("ac-ft|acre-feet|acre ft|Acre-Feet|AF|acft|acre_foot", "m^3", ACRE * FOOT),
    ("ac|acres|Acres", "m^2", ACRE),
    ("Ha|ha|ha ", "m^2", 1e4),
    ("Mm3|Mm^3|Mm³|MCM|million m3|10^6 m3|hm3|GL", "m^3", 1e6),
    ("1000 m3|thousand m^3|ML|Ml|dam3", "m^3", 1e3),
    ("M3|m3|cu m|cubic meters|kL", "m^3", 1),
    ("cu ft|cf|ft3|cubic feet", "m^3", FOOT**3),
    ("million ft^3", "m^3", 1e6 * FOOT**3),
    ("mgal|Mgal|mil gal|MG|million gallons", "m^3", 1e6 * GALLON),
    ("gal|US gal|GAL", "m^3", GALLON),
    ("imp gal", "m^3", 4.54609e-3),
    ("lpm|LPM|L/Min|l/min", "m^3/s", 1e-3 / 60),
    ("MLD|ML/d|Ml/day", "m^3/s", 1e3 / DAY),
    ("mL/d|ml/d", "m^3/s", 1e-6 / DAY),
    ("m3/s|M3/S|m3s-1|m3.s-1|m3s|cms|m³ s⁻¹", "m^3/s", 1),
    ("cmd|m3/Day|M3/D|m3 per day", "m^3/s", 1 / DAY),
    ("kcfs", "m^3/s", 1e3 * FOOT**3),
    ("m/y|m/yr|m/a|m/Year", "m/s", 1 / YEAR),
    ("kt", "m/s", 1852 / 3600),
    ("kt/yr", "kg/s", 1e6 / YEAR),
    ("Kg|KG|kgs|kg N", "kg", 1),
    ("gm|gms|Grams", "kg", 1e-3),
    ("t|Mg|tonnes|metric tons|Metric Tonnes", "kg", 1e3),
    ("short tons|tons", "kg", 907.18474),
    ("UG/L|μg/l|ug.L-1|ugL|ug N/L|mg/m3|MG/M3|NG/ML|ppb", "kg/m^3", 1e-6),
    ("MG/L|mg/l as Br|mg-N/L|mg/L (as P)|mgl-1|mg NO3-N/L|g/m3", "kg/m^3", 1e-3),
    ("gr/gal", "kg/m^3", 64.79891e-6 / GALLON),
    ("mg/kg dw|MG/KG|ug/g", "1", 1e-6),
    ("uS/cm @25C|µS/cm at 25 °C|US/CM|us/cm|umhos/cm", "S/m", 1e-4),
    ("ms/cm|mS/cm|dS/m", "S/m", 0.1),
    ("Min|MIN|mins|minutes", "s", 60),
    ("ms", "s", 1e-3),
    ("1/M^2/yr|1/M2/yr", "m^6/mol^2/s", 1e-6 / YEAR),
    ("mM|mmol/L|MMOL/L", "mol/m^3", 1),
]


@pytest.mark.parametrize(("spellings", "si_unit", "size"), SPELLINGS)
def test_spellings_of_the_field(spellings, si_unit, size):
    for spelling in spellings.split("|"):
        # The survey acre is four parts in a million larger.
        assert size_of(spelling, si_unit) == pytest.approx(size, rel=1e-5, abs=0), spelling


@pytest.mark.parametrize(
    ("unit", "advice"),
    [
        ("mt/yr", "Write t for metric tons"),
        ("MT", "Write t for metric tons"),
        ("gr", "Write g for grams"),
        ("gr/L", "Write g for grams"),
        ("ppt", "per thousand or per trillion"),
        ("Mft3", "million ft"),
        ("kft^3/d", "thousand ft"),
        ("Mcf", "million ft"),
        ("Mm2", "km\\^2"),
        ("Mm/d", "Write mm"),
        ("Gm3", "km\\^3"),
        ("mlb", "thousand lb"),
        ("Mg/L", "Write mg/L"),
        ("da", "Write d"),
    ],
)
def test_the_ambiguous_and_the_absurd_are_refused(unit, advice):
    with pytest.raises(InputError, match=advice):
        size_of(unit, "kg")


@pytest.mark.parametrize(
    ("unit", "signal"),
    [("mA", ("A", 1e-3)), ("PSU", ("1", 1)), ("NTU", ("1", 1)), ("meq/L", ("mol m-3", 1))],
)
def test_signals(unit, signal):
    assert signal_unit(unit) == (signal[0], pytest.approx(signal[1]))


@pytest.mark.parametrize(
    ("unit", "basis"),
    [
        *((unit, "N") for unit in ("mg N/L", "mgN/L", "mg/L as N", "mg/l N", "mg NO₃-N/L")),
        *((unit, "N") for unit in ("mg/L as N-NO3", "mg/L as nitrogen", "g N/m2/d", "uM N")),
        ("mg/l asPO4", "PO4"),
        ("mg/L CaCO3", "CaCO3"),
        ("ug/L as diuron", "diuron"),
        *((unit, "") for unit in ("mS/cm", "atm L/mol", "Pa m^3/mol", "%/K", "mg/L", "kg m-3")),
    ],
)
def test_bases(unit, basis):
    assert split_basis(unit)[1] == basis


@pytest.mark.parametrize(
    ("name", "unit", "other", "size"),
    [
        ("oxygen", "mg/L", "uM", 31.25),
        ("iron", "mg/L", "uM", 17.907),
        ("nitrate", "mg/L as NO3", "mg N/L", 0.2259),
        ("phosphate", "mg P/L", "mg/L as PO4", 3.066),
        ("phosphorus", "kg P2O5", "kg P", 0.4364),
        ("nitrate-N", "umol/L", "ug/L", 14.007),
        ("sulfate", "meq/L", "mg/L", 48.03),
        ("sulfate", "meq/L", "mg S/L", 16.03),
        ("sulfate", "meq/L", "mM", 0.5),
        ("NaCl", "mg/L as Cl", "mg/L", 1.6485),
        ("atrazine", "nM", "ug/L", 0.21568),
        ("alkalinity", "mg/L as CaCO3", "meq/L", 1 / 50.04),
    ],
)
def test_conversions_match_the_handbooks(name, unit, other, size):
    assert Substance(name).size_of(unit, other) == pytest.approx(size, rel=3e-4)
    assert Substance(name).size_of(other, unit) == pytest.approx(1 / size, rel=3e-4)


@pytest.mark.parametrize(
    ("name", "unit", "other", "advice"),
    [
        ("nitrate", "mg/L", "uM", "'mg/L as N' or 'mg/L as NO3'"),
        ("diuron", "uM", "ug/L", "molar_masses: {diuron:"),
        ("iron", "meq/L", "mg/L", "needs the charge"),
        ("nitrate", "mg N/L", "mg P/L", "does not convert"),
        ("oxygen", "m", "uM", "wrong kind"),
    ],
)
def test_a_conversion_is_never_guessed(name, unit, other, advice):
    with pytest.raises(InputError, match=advice):
        Substance(name).size_of(unit, other)


def test_every_formula_has_a_mass():
    assert all(0.006 < molar_mass(formula) < 0.25 for formula in BASES)


def test_the_table_of_units_is_the_same_from_its_cache_or_without_one(tmp_path):
    def sizes(folder):
        units = parsed_once(folder)
        return [units(x).to_base_units().magnitude for x in ("acre_foot/yr", "ug/L", "Mgallon/d")]

    cache = tmp_path / "cache"
    afresh = sizes(tmp_path / "no such folder" / "cache")
    assert sizes(cache) == afresh
    pickles = list(cache.glob("*.pickle"))
    assert pickles
    for file in pickles:
        file.write_bytes(file.read_bytes()[:100])
    assert sizes(cache) == afresh
