"""Following a description's link to the results of a tracer test."""

from collections.abc import Callable, Sequence
from pathlib import Path

from wetfate.errors import InputError
from wetfate.steps.tracer.stored import read_fitted
from wetfate.tracer.results import Fitted


def linked_tracer_test(description: Path, results: Sequence[Path]) -> Callable[[str], Fitted]:
    """`results` holds the folder of the linked test's results, if the link leads to one."""

    def follow(link: str) -> Fitted:
        if not results:
            raise InputError(
                f"{description}: dataset: '{link}' does not lead to a dataset of kind 'tracer' in "
                "this project. Give its folder relative to this one, as in ../cell-3."
            )
        return read_fitted(results[0])

    return follow
