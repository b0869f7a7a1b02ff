"""Files that belong to other people are reached through environment variables."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

# As under Snakemake. The tests run side by side, where idle threads of BLAS would spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The long tests go first, so that no worker is left with them at the end."""
    items.sort(key=lambda item: item.path.parent.name != "workflow")


def pytest_collection_finish():
    gc.freeze()  # the libraries, which every search for garbage would go through again


def _folder(variable, content):
    if not (folder := os.environ.get(variable)):
        pytest.skip(f"set {variable} to the folder of {content}")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def field_data():
    return _folder("WETFATE_FIELD_DATA", "public field data")


@pytest.fixture(scope="session")
def otis_examples():
    return _folder("WETFATE_OTIS_EXAMPLES", "the six USGS example applications")
