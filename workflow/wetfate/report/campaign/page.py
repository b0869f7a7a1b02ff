"""The page of a campaign: what needs attention, the results, and every curve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from wetfate.core.formatting import counted, listed, number, percent
from wetfate.core.records import Described, Note
from wetfate.report.campaign.plots import Plot, campaign_plots, heading_of, shown_numbers
from wetfate.report.campaign.records import CampaignTest
from wetfate.report.campaign.replicates import Replicates, find_replicates
from wetfate.report.flag_words import flag_in_words
from wetfate.report.headline import KeyNumber
from wetfate.report.methods import Step, merged, methods_of
from wetfate.report.render import Cell, Methods, Page, Section, Table, render
from wetfate.report.rounding import rounded

_MOST_NUMBERS = 6  # in the table of the page. tests.csv has them all.
# Longer tables are folded: of numbers or curves, and of sentences.
_MOST_TESTS_SHOWN = 12
_MOST_SENTENCES_SHOWN = 3


@dataclass(frozen=True)
class CampaignPage(Page):
    """A page whose HTML also has every test's curves, doubts first, and a choice of plots."""

    tests: Sequence[CampaignTest] = ()
    plots: Sequence[Plot] = ()

    @property
    def is_small(self) -> bool:
        """Whether it has few enough tests to show each without unfolding."""
        return len(self.tests) <= _MOST_TESTS_SHOWN

    def is_short(self, section: Section) -> bool:
        """Whether a section is shown without unfolding."""
        table = section.tables[0]
        return len(table.rows) <= _MOST_SENTENCES_SHOWN if table.prose else self.is_small


def campaign_page(about: Described, tests: Sequence[CampaignTest]) -> CampaignPage:
    """The page of some tests, which are in the order of their sheet."""
    analysed = [test for test in tests if test.headline]
    failed = [test for test in tests if not test.headline]
    groups = find_replicates(tests)
    plots = campaign_plots(tests)
    # The files to hand over have each result once, against the date if there is one.
    pictures = [plot.picture for plot in plots if plot.against == plots[0].against]
    sections = [
        Section("Without a result", tables=_failure_tables(failed)),
        Section("Doubtful tests", tables=_doubt_tables(analysed)),
        Section("Results", pictures[:_MOST_NUMBERS], _result_tables(analysed)),
        Section("Repeats and paired probes", tables=_replicate_tables(groups)),
    ]
    return CampaignPage(
        kind="Field sheet",
        about=about,
        synthetic=any(test.headline and test.headline.synthetic for test in tests),
        answer=[" ".join(_answer(tests, groups))],
        notes=[*about.notes, *(_mixing_warning(group) for group in groups if group.disagree)],
        sections=[section for section in sections if section.tables],
        glossary={},
        failures=[f"{test.name} ({test.place}): {test.failure}" for test in failed],
        tests=sorted(analysed, key=lambda test: not test.is_doubtful),
        plots=plots,
        methods=_methods(analysed, groups),
    )


def render_campaign(page: CampaignPage) -> str:
    """The HTML of the page."""
    return render("campaign.html", page=page)


def _methods(tests: Sequence[CampaignTest], groups: Sequence[Replicates]) -> Methods:
    """The steps of all the tests. One that only some took says how many."""
    by_test = {test.name: map(Step, test.headline.steps) for test in tests if test.headline}
    if not by_test:
        return Methods()
    steps = [Step("Each test was analysed separately", counted(len(tests), "test"))]
    steps += merged(by_test, "test", named=False)
    if groups:
        steps.append(Step("Repeated injections or paired probes were compared to check the mixing"))
    return methods_of(steps)


def _answer(tests: Sequence[CampaignTest], groups: Sequence[Replicates]) -> Iterator[str]:
    doubtful = sum(test.is_doubtful for test in tests)
    failed = sum(not test.headline for test in tests)
    counts = {
        "with no doubt": len(tests) - doubtful - failed,
        "doubtful": doubtful,
        "without a result": failed,
    }
    parts = [f"{count} {words}" for words, count in counts.items() if count]
    yield f"{counted(len(tests), 'test')}: {listed(parts)}."
    for column, shown in list(shown_numbers(tests).items())[:1]:
        numbers = [test.numbers[column] for test in tests if column in test.numbers]
        sound = [x for x in numbers if not x.doubtful and x.si_unit == shown.si_unit]
        if len(sound) > 1:
            lowest, *_, highest = sorted(sound, key=lambda x: x.value)
            ends = [_number_cell(end, shown).text for end in (lowest, highest)]
            span = f"{' to '.join(ends)}\xa0{shown.unit}".strip()
            yield f"{shown.label} ranges from {span} where it is not in doubt."
    if groups:
        agree = sum(not group.disagree for group in groups)
        yield f"Repeats or paired probes agree in {agree} of {counted(len(groups), 'group')}."


def _name_cell(test: CampaignTest) -> Cell:
    return Cell(test.name, link=test.link)


def _date_cell(test: CampaignTest) -> Cell:
    date, _, time = test.date.partition(" ")
    return Cell(date, time)


def _failure_tables(failed: Sequence[CampaignTest]) -> list[Table]:
    rows = [[Cell(test.name, test.place), Cell(test.failure)] for test in failed]
    caption = "Correct these rows and run again. Only they will be analysed."
    return [Table(caption, ["Test", "Cause"], rows, prose=True, leads=True)] if rows else []


def _doubt_tables(tests: Sequence[CampaignTest]) -> list[Table]:
    rows = [
        [_name_cell(test), Cell(", ".join(map(flag_in_words, test.causes))), Cell(str(doubt))]
        for test in tests
        if test.is_doubtful and test.headline
        for doubt in test.headline.doubts[:1]
    ]
    caption = "Each test's own page has all its doubts, and what to try."
    header = ["Test", "Doubts", "The most serious"]
    return [Table(caption, header, rows, prose=True, leads=True)] if rows else []


def _result_tables(tests: Sequence[CampaignTest]) -> list[Table]:
    shown = dict(list(shown_numbers(tests).items())[:_MOST_NUMBERS])
    has_dates = any(test.date for test in tests)
    header = ["Test", "Date"] if has_dates else ["Test"]
    header += map(heading_of, shown.values())
    rows = []
    for test in tests:
        row = [_name_cell(test), _date_cell(test)] if has_dates else [_name_cell(test)]
        row += [_number_cell(test.numbers.get(column), like) for column, like in shown.items()]
        rows.append(row)
    caption = "Key numbers, with 95 % confidence intervals. tests.csv has them all, in SI units."
    return [Table(caption, header, rows, leads=True)] if rows else []


def _number_cell(result: KeyNumber | None, like: KeyNumber) -> Cell:
    """A number in the unit of another, unless it is of a different signal."""
    if result is None:
        return Cell()
    if result.si_unit != like.si_unit:
        return Cell(f"{result.text} {result.unit}", result.interval, doubtful=result.doubtful)
    amounts = replace(result, unit_size=like.unit_size).amounts
    value, low, high = amounts
    texts = rounded(value, low, high)
    return Cell(texts.value, texts.interval, doubtful=result.doubtful, amounts=amounts)


def _values_in_words(group: Replicates) -> str:
    like = group.members[0].number
    values = [number(member.number.value / like.unit_size) for member in group.members]
    return f"{listed(values)}\xa0{like.unit}".strip()


def _replicate_tables(groups: Sequence[Replicates]) -> list[Table]:
    rows = [
        [
            Cell("; ".join(member.label for member in group.members), group.kind.lower()),
            Cell(_values_in_words(group), group.members[0].number.label.lower()),
            Cell(percent(group.spread, 2)),
            Cell("Disagree: a sign of poor mixing" if group.disagree else "Agree"),
        ]
        for group in sorted(groups, key=lambda group: not group.disagree)
    ]
    caption = "The spread is the range over the mean. Doubtful tests are left out."
    return [Table(caption, ["Tests", "Values", "Spread", ""], rows, prose=True)] if rows else []


def _mixing_warning(group: Replicates) -> Note:
    text = (
        f"{group.kind.lower()} differ by {percent(group.spread, 2)} ({_values_in_words(group)}). "
        "That is a sign of poor mixing: measure further below the injection. Also check "
    )
    text += (
        "the masses, and whether the flow changed."
        if group.kind == "Repeats"
        else "each probe's calibration."
    )
    return Note(text, "; ".join(member.label for member in group.members), warning=True)
