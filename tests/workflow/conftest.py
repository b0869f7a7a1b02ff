"""One run of the bundled studies, which the files test_studies_*.py share."""

import shutil

import pytest

from support.project import ROOT, copy_project, snakemake


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("studies"), "studies")
    # Snakemake brings the results of an earlier run up to date, which saves making them again.
    for folder in ("results", "reports/datasets", "reports/studies"):
        if (ROOT / folder).is_dir():
            shutil.copytree(ROOT / folder, project / folder)
    snakemake(project)
    return project
