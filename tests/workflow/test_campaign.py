"""Many tracer tests in batches, some of them faulty."""

import os
import shutil

import pytest

from support.browser import faults_in, phone
from support.cases import G_DESCRIPTION, analyze, write_g
from support.project import copy_project, planned_jobs, snakemake
from wetfate.core.errors import InputError
from wetfate.pipeline.catalogue import Dataset, find_datasets
from wetfate.pipeline.schedule import plan_batches
from wetfate.pipeline.summary import read_csv

pytestmark = pytest.mark.xdist_group("campaign")

QUICK = G_DESCRIPTION + "model: {fit: [tanks_in_series]}\n"
# As text, their recoveries of 100, 50 and 9.1 % would sort otherwise.
MASSES = {"a": "1 kg", "b &amp; <i": "11 kg", "c": "2 kg"}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("campaign"))
    settings = project / "workflow/config.yaml"
    settings.write_text(settings.read_text().replace("batch_size: 25", "batch_size: 3"))
    datasets = project / "data/datasets"
    for name, mass in MASSES.items():
        write_g(datasets / name, QUICK.replace("1 kg", mass))
    write_g(datasets / "no unit", QUICK.replace("100 m", "100"))
    write_g(datasets / "no lakes", "version: 1\nkind: lakes\n")
    assert snakemake(project, "--keep-going", check=False).returncode
    return project


def written(project):
    files = (x for x in project.glob("re*/datasets/**/[!.]*") if x.is_file())
    return {x.relative_to(project).as_posix(): x.stat().st_mtime_ns for x in files}


def test_the_others_finish_and_the_index_lists_each_failure(project):
    page = (project / "reports/index.html").read_text(encoding="utf-8")
    assert page.count("<article>") == len(MASSES)
    assert "no unit/dataset.yaml: site.length: &#39;100&#39; needs its unit" in page
    assert "<b>no lakes:</b> data/datasets/no lakes/dataset.yaml" in page
    assert faults_in(project / "reports") == []


def test_a_batch_gives_the_bytes_of_a_dataset_alone(project, tmp_path):
    analyze(project / "data/datasets/c", tmp_path)
    for path in (project / "results/datasets/c").glob("[!.]*"):
        assert path.read_bytes() == (tmp_path / path.name).read_bytes(), path.name


def test_the_table_and_the_page_that_sorts(project):
    rows = read_csv(project / "results/datasets.csv")
    assert {x["dataset"]: float(x["recovery"]) for x in rows} == pytest.approx(
        {"a": 1, "b &amp; <i": 1 / 11, "c": 1 / 2}, rel=1e-3
    )
    with phone() as page:
        page.goto((project / "reports/comparison.html").as_uri())
        for order in (["b &amp; <i", "c", "a"], ["a", "c", "b &amp; <i"]):
            page.get_by_role("button", name="Recovery").click()
            assert page.locator("tbody th").all_inner_texts() == order


def mend(project):
    shutil.rmtree(project / "data/datasets/no lakes", ignore_errors=True)
    write_g(project / "data/datasets/no unit", QUICK)


def test_only_what_was_mended_or_lost_is_made_again(project):
    mend(project)
    before = written(project)
    for name in MASSES:
        (project / f"reports/datasets/{name}.html").unlink()
    snakemake(project)

    changed = {name for name, time in written(project).items() if before.get(name) != time}
    assert {x for x in changed if "no unit" not in x} == {
        file
        for name in MASSES
        for file in (f"reports/datasets/{name}.html", f"results/datasets/{name}/headline.json")
    }
    assert "Without a result" not in (project / "reports/index.html").read_text(encoding="utf-8")


@pytest.mark.thorough
def test_a_batch_remakes_a_file_each_time_it_is_deleted(project):
    summary = project / "results/datasets/c/summary.csv"
    for _ in range(2):
        summary.unlink()
        snakemake(project, "--keep-going", check=False)
        assert summary.is_file()


@pytest.mark.thorough
def test_a_batch_sees_new_contents_under_an_old_date(project):
    snakemake(project, "--keep-going", check=False)
    description = project / "data/datasets/a/dataset.yaml"
    description.write_text(QUICK.replace("1 kg", "4 kg"))
    os.utime(description, (0, 0))
    snakemake(project, "--keep-going", check=False)
    rows = {x["dataset"]: x for x in read_csv(project / "results/datasets.csv")}
    assert float(rows["a"]["recovery"]) == pytest.approx(1 / 4, rel=1e-3)


@pytest.mark.thorough
def test_a_forced_run_makes_everything_again(project):
    mend(project)
    before = written(project)
    snakemake(project, "--forceall", "--keep-going", check=False)
    assert before
    assert not before.items() & written(project).items()
    assert planned_jobs(project) == set()


def test_a_new_dataset_disturbs_one_batch(tmp_path):
    datasets = [Dataset(f"d{n}", "tracer", tmp_path, [], {}, None, False, "") for n in range(1000)]
    before, after = plan_batches(datasets[:-1], 25, {}), plan_batches(datasets, 25, {})
    assert sum(before[key] != after[key] for key in after) == 1
    assert sorted(x.name for batch in after.values() for x in batch) == sorted(
        x.name for x in datasets
    )
    assert len(after) == 40
    assert max(map(len, after.values())) < 50
    fewer = plan_batches(datasets[:975], 25, {})
    split = plan_batches(datasets[:976], 25, {})
    assert len(split) == len(fewer) + 1
    assert sum(fewer[key] != split[key] for key in fewer) <= 2
    assert len(plan_batches(datasets[:25], 25, {})) == 25


@pytest.mark.parametrize("name", ["a {b}", "a <b>"])
def test_a_name_that_snakemake_would_fill_in_is_refused(tmp_path, name):
    write_g(tmp_path / name)
    with pytest.raises(InputError, match="Rename it"):
        find_datasets(tmp_path, tmp_path / "none", tmp_path / "none")
