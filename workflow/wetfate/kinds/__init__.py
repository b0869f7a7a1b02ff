"""The kinds of dataset: the schema, the stages and the page of each.

Code is named as "module:name" within wetfate, so that nothing is imported before its turn.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any


@dataclass(frozen=True)
class Stage:
    """A function, and the class of the record that it returns.

    `ingest` takes the description, or its path, and the folder for downloads. Every later stage
    takes the records of all the stages before it, in order.
    """

    function: str
    record: str


@dataclass(frozen=True)
class Kind:
    """The `page` function takes the records of all the stages, in order.

    `curves` takes those of the stages that have run, and yields each `LabelledCurve` in them.
    """

    schema: str
    stages: Mapping[str, Stage]
    page: str
    curves: str
    fit_has_curves: bool = False  # its models' curves do not wait for `simulate`
    with_models: str = ""  # a function from the data and some names, to data with those models
    links: bool = False  # its ingest also takes a function that follows a link to a tracer test
    relate: str = ""  # a function that adds to each row of a field sheet what the others say

    def stages_before(self, stage: str) -> list[str]:
        """The names of the earlier stages. All of them come before the `report`."""
        names = [*self.stages, "report"]
        return names[: names.index(stage)]

    def modules(self, stage: str) -> list[str]:
        """The modules that running a stage, or the `report`, starts from."""
        code = [self.page if stage == "report" else self.stages[stage].function]
        code += [self.stages[earlier].record for earlier in self.stages_before(stage)]
        return [name.partition(":")[0] for name in code]


KINDS = {
    "tracer": Kind(
        schema="kinds.tracer.schema.description:TracerDescription",
        stages={
            "ingest": Stage(
                "kinds.tracer.read.dataset:read_tracer_test", "kinds.tracer.records.data:TracerData"
            ),
            "moments": Stage(
                "kinds.tracer.moments.stage:analyse_residence",
                "kinds.tracer.records.results:TracerMoments",
            ),
            "fit": Stage(
                "kinds.tracer.fit.stage:fit_models", "kinds.tracer.records.results:TracerFit"
            ),
            "simulate": Stage(
                "kinds.tracer.simulate.stage:simulate_all",
                "kinds.tracer.records.results:TracerSimulation",
            ),
        },
        page="kinds.tracer.report.page:tracer_page",
        curves="kinds.tracer.curves:tracer_curves",
        fit_has_curves=True,
        with_models="kinds.tracer.model_choice:with_models",
        relate="kinds.tracer.read.other_injections:with_other_injections",
    ),
    "profile": Kind(
        schema="kinds.profile.schema:ProfileDescription",
        stages={
            "ingest": Stage(
                "kinds.profile.read.dataset:read_survey", "kinds.profile.records:ProfileData"
            ),
            "fit": Stage("kinds.profile.fit:fit_rates", "kinds.profile.records:ProfileFit"),
            "simulate": Stage(
                "kinds.profile.simulate:simulate_profiles",
                "kinds.profile.records:ProfileSimulation",
            ),
        },
        page="kinds.profile.report.page:profile_page",
        curves="kinds.profile.curves:profile_curves",
        links=True,
    ),
    "chemograph": Kind(
        schema="kinds.chemograph.schema.description:ChemographDescription",
        stages={
            "ingest": Stage(
                "kinds.chemograph.read.dataset:read_chemograph",
                "kinds.chemograph.records:ChemographData",
            ),
            "moments": Stage(
                "kinds.chemograph.moments.stage:find_balance",
                "kinds.chemograph.records:ChemographMoments",
            ),
            "fit": Stage(
                "kinds.chemograph.fit.stage:calibrate", "kinds.chemograph.records:ChemographFit"
            ),
            "simulate": Stage(
                "kinds.chemograph.simulate.stage:simulate_outlets",
                "kinds.chemograph.records:ChemographSimulation",
            ),
        },
        page="kinds.chemograph.report.page:chemograph_page",
        curves="kinds.chemograph.curves:chemograph_curves",
        with_models="kinds.chemograph.model_choice:with_models",
        links=True,
    ),
    "lakes": Kind(
        schema="kinds.lakes.schema.description:LakesDescription",
        stages={
            "ingest": Stage("kinds.lakes.read.dataset:read_lakes", "kinds.lakes.records:LakesData"),
            "fit": Stage("kinds.lakes.fit:fit_lakes", "kinds.lakes.records:LakesFit"),
            "simulate": Stage(
                "kinds.lakes.simulate:simulate_lakes", "kinds.lakes.records:LakesSimulation"
            ),
        },
        page="kinds.lakes.report.page:lakes_page",
        curves="kinds.lakes.curves:lakes_curves",
    ),
    "sediment": Kind(
        schema="kinds.sediment.schema:SedimentDescription",
        stages={
            "ingest": Stage(
                "kinds.sediment.read.dataset:read_sediment", "kinds.sediment.records:SedimentData"
            ),
            "fit": Stage("kinds.sediment.fit:fit_inputs", "kinds.sediment.records:SedimentFit"),
            "simulate": Stage(
                "kinds.sediment.simulate:simulate_columns",
                "kinds.sediment.records:SedimentSimulation",
            ),
        },
        page="kinds.sediment.report.page:sediment_page",
        curves="kinds.sediment.curves:sediment_curves",
    ),
}


def load(code: str) -> Any:
    """The function or class that a "module:name" of the table stands for."""
    module, _, name = code.partition(":")
    return getattr(import_module(f"wetfate.{module}"), name)


def kind_of(content: dict[str, Any]) -> str:
    """The kind that a description names. If it is unknown, the tracer's ingest will say so."""
    kind = str(content.get("kind"))
    return kind if kind in KINDS else "tracer"
