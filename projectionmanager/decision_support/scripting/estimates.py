"""estimate."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from projectionmanager.controller.advice.accounting import doubts_of
from projectionmanager.controller.caching import of_each
from projectionmanager.controller.estimates.results import estimated, explain_step
from projectionmanager.controller.evidence.pieces import areas_with_evidence, evidence
from projectionmanager.controller.explanation import Explanation
from projectionmanager.controller.life_tables.from_surveys import only_areas
from projectionmanager.controller.requests.estimates import EstimateRequest, answer_estimate
from projectionmanager.controller.requests.source import Answer, Listener
from projectionmanager.decision_support.figures import Value
from projectionmanager.decision_support.reports.content import estimates as content
from projectionmanager.decision_support.reports.content.evidence import (
    evidence_report,
    evidence_table,
    left_out_note,
    line_in_words,
)
from projectionmanager.decision_support.reports.content.indirect import fit_tables, indirect_report
from projectionmanager.decision_support.reports.document import Document, Table
from projectionmanager.decision_support.scripting.long_form import Records
from projectionmanager.decision_support.scripting.replies import (
    Reply,
    SavedOutput,
    explained,
    headed,
    inputs_shown,
    warn_of,
    write_report,
)
from projectionmanager.model.data.records import RecordField
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.estimates.estimate import INDIRECT, Estimate, Rate
from projectionmanager.model.estimates.evidence import Piece
from projectionmanager.model.indirect import EstimateSpec, Fitted, IndirectResult
from projectionmanager.model.names import folded
from projectionmanager.model.sex import Sex

_COLUMNS = (
    "area",
    "year",
    "sex",
    "method",
    "measure",
    "age",
    "value",
    "se",
    "start",
    "end",
    "cases",
    "flag",
)


@dataclass(frozen=True, kw_only=True)
class EstimateOutput(SavedOutput):
    show: Literal["estimates", "working", "inputs"] = "estimates"
    explain: tuple[str, ...] = ()  # a column of the working, and an age


def estimate(request: EstimateRequest, output: EstimateOutput, listener: Listener) -> Reply:
    output.require_suffix(".xlsx", ".pdf")
    if request.method not in INDIRECT and (output.explain or output.show != "estimates"):
        raise InputError("--show and --explain are for the methods that work on tables.")
    project, ids = answer_estimate(request, listener)
    of_sort = _of_evidence if not ids else _of_tables if request.method in INDIRECT else _of_survey
    reply, report = of_sort(request, output, Answer(project, ids), listener)
    output.keep(project, listener)
    if output.out:
        write_report(report(), project, output.out, listener)
    return replace(reply, written=bool(output.out))


Answered = tuple[Reply, Callable[[], Document]]


def _row(method: str, rate: Rate, flag: str) -> tuple[Value, ...]:
    figures = (rate.age, rate.value, rate.se, rate.start, rate.end, rate.cases or None)
    return rate.area, rate.year, rate.sex, method, rate.measure, *figures, flag


def _of_survey(
    request: EstimateRequest, output: EstimateOutput, answer: Answer, listener: Listener
) -> Answered:
    project, ids = answer
    shown = [_chosen(project.get(i, Estimate), request) for i in ids]
    for own in shown:
        for remark in own.remarks:
            listener.note(remark)
        for finding in doubts_of(own, own.areas):
            listener.warn(finding.message)
    rows = (_row(own.method, rate, "few cases" * rate.few) for own in shown for rate in own.rates)
    tables = (
        headed(area, table)
        for own in shown
        for area in own.areas
        for table in content.tables_of(own, area)
    )
    return Reply(lambda: Records(_COLUMNS, rows), lambda: tables), lambda: content.estimate_report(
        project, ids[0]
    )


def _of_tables(
    request: EstimateRequest, output: EstimateOutput, answer: Answer, listener: Listener
) -> Answered:
    project, ids = answer
    results = of_each(estimated, project, ids) if ids[1:] else [estimated(project, ids[0])]
    for result in results:
        for note in result.footing.notes:
            listener.note(f"{result.area}: " * bool(ids[1:]) + note)
    warn_of(request, project, ids, listener, consult=not ids[1:])
    fits = [(own, fit) for own in results for fit in own.fits]

    def in_words() -> Iterator[Table | str]:
        for own in results:
            yield from (
                f"{own.area}: " * bool(own.area) + f"{fit.headline}\n{fit.why}" for fit in own.fits
            )
            yield from (headed(own.area, table) for table in fit_tables(own))

    if output.explain:
        reply = explained([_explanation(own, fit, output.explain) for own, fit in fits])
    elif output.show == "inputs":
        reply = inputs_shown(project, ids)
    elif output.show == "working":
        working = (
            (own.area, fit.sex, age, step.heading, value)
            for own, fit in fits
            for step in fit.steps
            for age, value in zip(fit.rows, np.asarray(step.values).tolist(), strict=True)
        )
        reply = Reply(lambda: Records(("area", "sex", "age", "figure", "value"), working), in_words)
    else:
        rows = (
            _row(
                request.method, replace(rate, area=own.area), "" if fit.trusts(rate) else "left out"
            )
            for own, fit in fits
            for rate in fit.rates
        )
        reply = Reply(lambda: Records(_COLUMNS, rows), in_words)
    return reply, lambda: indirect_report(project, ids[0])


def _explanation(result: IndirectResult, fit: Fitted, asked: tuple[str, ...]) -> Explanation:
    steps = fit.steps if asked[1:] else fit.results
    step = next((own for own in steps if folded(own.heading).startswith(folded(asked[0]))), None)
    ages = [re.split("[-+]", own)[0] for own in fit.rows]
    if not step:
        raise ChoiceNeeded(
            f"There is no figure '{asked[0]}'.", "explain", (own.heading for own in steps)
        )
    if asked[1:] and asked[1] not in ages:
        raise ChoiceNeeded(
            f"There is no age '{asked[1]}'.", "explain", (f"{asked[0]},{own}" for own in ages)
        )
    return explain_step(result, fit, step, ages.index(asked[1]) if asked[1:] else None)


def _of_evidence(
    request: EstimateRequest, output: EstimateOutput, answer: Answer, listener: Listener
) -> Answered:
    project, rows = answer.project, list[tuple[Value, ...]]()
    area = areas_with_evidence(project)[0]
    found = [own for own in evidence(project, area).values() if own.pieces or own.left_out]
    for spec_id in project.all(EstimateSpec):
        with suppress(InputError):
            for doubt in estimated(project, spec_id).footing.doubts:
                listener.warn(f"{project.items[spec_id].name}: {doubt.message}")
    for own in found:
        if own.left_out:
            listener.warn(left_out_note(own))
        line = [Piece(0, "", "line", own.line.last, own.line.level, None, True)] if own.line else []
        for piece in (*own.pieces, *line):
            rate = Rate(
                own.topic.measure,
                piece.value,
                piece.se,
                sex=own.topic.sex,
                area=area,
                start=piece.year,
                end=piece.year,
            )
            rows.append(_row(piece.source, rate, "" if piece.trusted else "left out"))
    said = (part for own in found for part in (evidence_table(own), line_in_words(own)))
    return Reply(lambda: Records(_COLUMNS, rows), lambda: said), lambda: evidence_report(
        project, area
    )


def _chosen(found: Estimate, request: EstimateRequest) -> Estimate:
    """No figure is listed beside its own parts: the areas or the whole, and each sex or both."""
    options = request.reading
    is_divided = options.by or RecordField.AREA in dict(options.columns) or not request.reads_files
    found = only_areas(found, as_one=not is_divided)
    for_both = {rate.measure for rate in found.rates if rate.sex == Sex.BOTH}
    kept = (
        rate
        for rate in found.rates
        if (
            rate.sex == options.sex
            if options.sex
            else rate.sex == Sex.BOTH or rate.measure not in for_both
        )
    )
    return replace(found, rates=tuple(kept))
