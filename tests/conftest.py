"""Files that belong to other people are reached through environment variables."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def field_data():
    if not (folder := os.environ.get("WETFATE_FIELD_DATA")):
        pytest.skip("set WETFATE_FIELD_DATA to the folder of public field data")
    return Path(folder).resolve()
