"""A profile's description and raw files, with the hydraulics of any tracer test that it names."""

from pathlib import Path

from wetfate.inputs.profile import read_survey
from wetfate.steps.links import linked_tracer_test
from wetfate.steps.netcdf import write_record


def ingest(results: Path, description: Path, downloads: Path, *linked: Path) -> None:
    survey = read_survey(description, downloads, linked_tracer_test(description, linked))
    write_record(results / "ingest.nc", survey, survey)
