"""Gathering every estimate of an area's fertility and mortality that a project holds."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import product

from projectionmanager.controller.data.companions import sibling
from projectionmanager.controller.estimates.results import (
    estimated,
    estimates_of,
    with_estimate_near,
)
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.inference.data.fertility import total_fertility
from projectionmanager.inference.estimates.evidence import as_45q15, robust_line
from projectionmanager.inference.life_tables.life_table import for_sexes
from projectionmanager.knowledge import constants
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.data.lineage import FROM_BIRTHS, is_borrowed
from projectionmanager.model.data.reading import WHOLE
from projectionmanager.model.dates import interval_of
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import (
    INDIRECT,
    OF_COMPLETENESS,
    Estimate,
    Measure,
    Method,
    Rate,
)
from projectionmanager.model.estimates.evidence import Evidence, Piece, Topic, Verdict
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableResult, LifeTableSpec
from projectionmanager.model.names import same_area
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.sex import TWO_SEXES, Sex


def areas_with_evidence(project: Project) -> list[str]:
    """Those of the scenarios come first."""
    bases = (project.get(own.base_id, DataSet).area for own in project.all(Scenario).values())
    of_data = (own.area for own in project.all(DataSet).values() if not is_borrowed(own))
    of_surveys = (area for own in project.all(Estimate).values() for area in own.areas)
    return [
        own for own in dict.fromkeys((*bases, *of_data, *of_surveys)) if own and own != WHOLE
    ] or [""]


def _is_of(area: str, own: str) -> bool:
    return not area or own in ("", WHOLE) or same_area(area, own)


Found = tuple[Rate, bool]  # and whether it is trusted until the user says otherwise


def _of_survey(estimate: Estimate, area: str) -> Iterator[Found]:
    named = [own for own in estimate.areas if area and same_area(area, own)]
    for rate in estimate.rates if named or _is_of(area, estimate.areas[0]) else ():
        if rate.area != (named or estimate.areas)[0]:
            continue
        if rate.measure == Measure.Q35_15 and rate.value > 0 and rate.sex != Sex.BOTH:
            value = as_45q15(constants.log_quadratic(), rate.sex, rate.value)
            rate = replace(
                rate,
                measure=Measure.Q45_15,
                value=value,
                se=rate.se and rate.se * value / rate.value,
            )
        yield rate, not rate.few


def _of_method(project: Project, spec_id: int) -> Iterator[Found]:
    for fit in estimated(project, spec_id).fits:
        yield from ((rate, fit.trusts(rate)) for rate in fit.rates)


def _of_data(data: DataSet, trusted: bool) -> Iterator[Found]:
    for i, year in enumerate(data.years or (None,)):
        start, end = (None, None) if year is None else data.interval(year)
        for j, sex in enumerate(data.sexes):
            own = data.values[i, j]
            value = (
                total_fertility(data.ages, own) if data.kind == Kind.ASFR and data.ages else own[0]
            )
            yield Rate(_MEASURES[data.kind], float(value), sex=sex, start=start, end=end), trusted


def _of_table(result: LifeTableResult, trusted: bool) -> Iterator[Found]:
    for topic in tuple(Topic)[1:]:
        has_it = topic.sex in result.table.sexes or (
            topic.sex == Sex.BOTH and result.table.sexes == TWO_SEXES
        )
        levels = (
            for_sexes(result.table, (topic.sex,)).summary()[
                "5q0" if topic == Topic.CHILDREN else "45q15"
            ][:, 0]
            if has_it
            else ()
        )
        for value, year in zip(levels, result.years or (None,), strict=False):
            start, end = (None, None) if year is None else interval_of(year, result.span)
            yield Rate(topic.measure, float(value), sex=topic.sex, start=start, end=end), trusted


_MEASURES = {
    Kind.TFR: Measure.TFR,
    Kind.ASFR: Measure.TFR,
    Kind.U5MR: Measure.U5MR,
    Kind.Q45_15: Measure.Q45_15,
}


def _sources(project: Project, area: str) -> dict[int, Iterator[Found]]:
    """Figures that a method has corrected are shown as reported, and not trusted."""
    specs = {
        i: own
        for i, own in project.all(EstimateSpec).items()
        if _is_of(area, project.get(own.data_ids[0], DataSet).area)
    }
    correcting = (*OF_COMPLETENESS, Method.PF, Method.GOMPERTZ)
    corrected = {i for own in specs.values() if own.method in correcting for i in own.data_ids}
    files = {
        project.get(i, DataSet).source.file
        for i in corrected
        if project.get(i, DataSet).kind == Kind.BIRTHS
    }
    surveys = {own.file for own in project.all(Estimate).values()}

    def is_new(data: DataSet) -> bool:
        made = data.source.made_from and data.source.recipe != FROM_BIRTHS
        is_known = is_borrowed(data) or "World Population Prospects" in data.source.credit
        return _is_of(area, data.area) and not (made or is_known or data.source.file in surveys)

    def of_table(table_id: int, trusted: bool) -> Iterator[Found]:
        yield from _of_table(life_table(project, table_id), trusted)

    return {
        **{i: _of_survey(own, area) for i, own in project.all(Estimate).items()},
        **{i: _of_method(project, i) for i in specs},
        **{
            i: _of_data(own, i not in corrected and not (files and own.source.made_from))
            for i, own in project.data(*_MEASURES).items()
            if is_new(own) and not (own.kind == Kind.TFR and sibling(project, own, Kind.ASFR))
        },
        **{
            i: of_table(i, own.mortality_id not in corrected)
            for i, own in project.all(LifeTableSpec).items()
            if own.mortality_id and is_new(project.get(own.mortality_id, DataSet))
        },
    }


def evidence(project: Project, area: str) -> dict[Topic, Evidence]:
    said = {(own.item_id, own.figure): own.trusted for own in project.verdicts}
    pieces: dict[Topic, list[Piece]] = {topic: [] for topic in Topic}
    left_out: dict[Topic, list[str]] = {topic: [] for topic in Topic}
    for item_id, source in _sources(project, area).items():
        name, found = project.items[item_id].name, list[Found]()
        with suppress(InputError):  # its own page says why it has no result
            found = list(source)
        for topic, (rate, trusted) in product(Topic, found):
            of_both = rate.sex == Sex.BOTH != topic.sex and not any(
                (own.measure, own.sex) == (topic.measure, topic.sex) for own, _ in found
            )
            if (
                rate.measure != topic.measure
                or not (rate.sex == topic.sex or of_both)
                or not rate.value > 0
            ):
                continue
            if rate.year is None:
                left_out[topic] += [name] * (rate.age is None or trusted)
            elif rate.year < date.today().year + 1:  # later ones are assumptions
                key = f"{topic.name} {rate.year if rate.age is None else rate.age}"
                label = name + " (both sexes)" * of_both
                pieces[topic].append(
                    Piece(
                        item_id,
                        key,
                        label,
                        rate.year,
                        rate.value,
                        rate.se,
                        said.get((item_id, key), trusted),
                    )
                )
    return {
        topic: Evidence(
            topic,
            tuple(own),
            robust_line([piece for piece in own if piece.trusted]),
            tuple(dict.fromkeys(left_out[topic])),
        )
        for topic, own in pieces.items()
    }


def with_verdict(project: Project, pieces: Iterable[Piece], trusted: bool) -> Project:
    new = {(own.item_id, own.figure): trusted for own in pieces}
    kept = (own for own in project.verdicts if (own.item_id, own.figure) not in new)
    return replace(project, verdicts=(*kept, *(Verdict(*key, trusted) for key in new)))


def with_all_estimates(project: Project, area: str = "") -> Project:
    """With each method of fertility or mortality that the data allow, and that is not yet there."""
    near = next(
        (own for own in project.all(DataSet).values() if area and same_area(area, own.area)), None
    )
    for method in (own for own in INDIRECT if own != Method.NET_MIGRATION):
        if not estimates_of(project, method, near):
            project = with_estimate_near(project, method, near)
    return project
