"""The `wetfate` command. Each subcommand imports what it needs, which keeps --help instant."""

from pathlib import Path

import click

from wetfate.steps.command import reporting_input_errors


@click.group()
@click.version_option(package_name="wetfate")
def main() -> None:
    """Fate and transport of solutes in wetlands, streams and lakes."""


@main.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for report.html, summary.csv and the NetCDF files.",
)
def analyze(folder: Path, out: Path) -> None:
    """Analyse the dataset that FOLDER/dataset.yaml describes."""
    from wetfate.steps.analyze import analyze as run

    with reporting_input_errors():
        page = run(folder, out)
    for paragraph in page.answer:
        click.echo(paragraph.replace("\xa0", " "))
    for note in page.warnings:
        click.echo(f"Warning: {note}", err=True)
    click.echo(f"Report: {out / 'report.html'}")
