"""The whole workflow: make benchmark-workflow, or with DATASETS=100 for a shorter campaign."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from support.campaign import processor_time, write_campaign
from support.project import ROOT, contents, copy_project, measured

SNAKEMAKE = (sys.executable, "-m", "snakemake", "--quiet", "all", "--cores")


def studies():
    times, results = {}, {}
    for cores in ("8", "1"):
        with TemporaryDirectory() as name:
            project = copy_project(Path(name), "studies")
            times[cores], _ = measured(*SNAKEMAKE, cores, cwd=project)
            idle, _ = measured(*SNAKEMAKE, cores, cwd=project)
            results[cores] = contents(project / "results")
    same = len(results["1"].items() & results["8"].items())
    print(
        f"five studies: {times['8']:.0f} s with --cores 8, {times['1'] / times['8']:.1f} times as "
        f"long with 1, and {idle:.1f} s with nothing to do\n"
        f"files with the same bytes in both: {same} of {len(results['1'] | results['8'])}"
    )


def campaign(count):
    with TemporaryDirectory() as name:
        project = Path(name)
        write_campaign(project / "data/datasets", count)
        command = (*SNAKEMAKE, "8", "--snakefile", ROOT / "Snakefile")
        whole, elapsed, memory = processor_time(*command, cwd=project)

        batches = len(list(project.glob("results/batches/*")))
        idle, *_ = processor_time(*command, cwd=project)
    print(
        f"{count} datasets in {batches} batches: {whole:.0f} s of processor time, {elapsed:.0f} s "
        f"on the clock; largest job {memory:.0f} MB; {idle:.0f} s with nothing to do"
    )
    return whole


if __name__ == "__main__":
    studies()
    if count := int(sys.argv[1]):
        tenth = campaign(count // 10)
        print(f"ten times as many take {campaign(count) / tenth:.1f} times the processor time")
