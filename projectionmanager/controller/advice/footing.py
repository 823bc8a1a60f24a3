"""What a result rests on, followed back from its own ledger to the figures that were imported."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from projectionmanager.controller.data.companions import sibling
from projectionmanager.controller.data.derived import Lineage
from projectionmanager.controller.estimates.results import estimate_behind, estimated
from projectionmanager.controller.life_tables.from_surveys import behind
from projectionmanager.controller.life_tables.recipes import life_table_for
from projectionmanager.controller.life_tables.results import life_table
from projectionmanager.controller.places.names import enter_names
from projectionmanager.controller.places.official import which_total
from projectionmanager.controller.scenarios.results import area_projections, projection
from projectionmanager.controller.trends.results import trend
from projectionmanager.inference.data.derived import fertility_from_births
from projectionmanager.inference.data.fertility import total_fertility
from projectionmanager.inference.data.periods import years_of_migration
from projectionmanager.inference.data.series import paths_in
from projectionmanager.inference.estimates.surveys import too_few
from projectionmanager.inference.scenarios.borrowing import TREND
from projectionmanager.inference.scenarios.paths import years_taken
from projectionmanager.model.advice import Remedy
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import LEVELS, MORTALITY_KINDS, PEOPLE, Kind
from projectionmanager.model.data.lineage import FROM_BIRTHS, is_borrowed
from projectionmanager.model.dates import years_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.estimates.estimate import Measure
from projectionmanager.model.footing import Doubt, Footing, Ledger, Use
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.life_tables import LifeTableSpec
from projectionmanager.model.project import Project
from projectionmanager.model.scenarios.projection import Grid, ProjectionResult
from projectionmanager.model.scenarios.scenario import PATH_NAMES, Scenario
from projectionmanager.model.trends import TrendSpec

_LIFE_TABLE_COLUMNS = (
    *MORTALITY_KINDS[1:],
    Kind.AX,
    Kind.PX,
    Kind.DX,
    Kind.TX,
    Kind.EX,
    Kind.SX,
    Kind.E0,
)
_SUMMARIES = {
    (Kind.TFR, Kind.ASFR),
    (Kind.ASFR, Kind.TFR),
    (Kind.TOTAL, Kind.POPULATION),
    (Kind.POPULATION, Kind.TOTAL),
    (Kind.DEATHS, Kind.MX),
    (Kind.BIRTHS, Kind.ASFR),
}
_AGREES_WITHIN, _FAR_FROM_OFFICIAL = 0.02, 0.1


def footing(project: Project, item_id: int) -> Footing:
    """What a life table, a scenario or a trend rests on, back to the figures that were imported.

    Its notes are those that arise on the way back, which the result itself does not have.
    """
    item, ledger = project.items[item_id], Ledger()
    if isinstance(item, Scenario):
        result = projection(project, item_id)
        ledger.include(result.footing)
        if item.areas:
            ledger.include(area_projections(project, item_id).footing)
        # A borrowed path is listed as the data that it is.
        ledger.uses[:] = [use for use in ledger.uses if not use.path or getattr(item, use.path)]
        _enter_series(project, item, result.grid, ledger)
        if other := project.optional(item.beside_id):
            ledger.take("Comparison", other, "Its totals, drawn beside these")
            if other.notes:
                ledger.doubt(other.notes)
            elif is_borrowed(other):
                _enter_official(result, other, ledger)
        ledger.notes += notes_on_borrowing(project, item_id)
        enter_names(project, item, ledger)
        _enter_evidence(project, item, ledger)
    elif isinstance(item, EstimateSpec):
        ledger.include(estimated(project, item_id).footing)
    else:
        ledger.include(
            (trend if isinstance(item, TrendSpec) else life_table)(project, item_id).footing
        )
    _enter_estimates(project, item_id, ledger)
    _enter_originals(project, ledger)
    _enter_repeats(project, ledger)
    return ledger.footing


def notes_on_borrowing(project: Project, scenario_id: int) -> list[str]:
    scenario = project.get(scenario_id, Scenario)
    uses = list(projection(project, scenario_id).footing.uses)
    uses += area_projections(project, scenario_id).footing.uses if scenario.areas else ()
    notes = (
        own.notes
        for use in uses
        if (own := use.data) and is_borrowed(own) and not use.taken.startswith(TREND)
    )
    return list(
        filter(None, dict.fromkeys((which_total(project.get(scenario.base_id, DataSet)), *notes)))
    )


def _enter_evidence(project: Project, scenario: Scenario, ledger: Ledger) -> None:
    for item_id in scenario.evidence_ids:
        source = project.items[item_id]
        data = source if isinstance(source, DataSet) else None
        ledger.uses.append(
            Use("Evidence", source.name, "The paths were set on a line through it", data)
        )
        if isinstance(source, EstimateSpec | LifeTableSpec):
            with suppress(InputError):
                own = footing(project, item_id)
                ledger.uses += [
                    replace(use, role="Evidence", taken="Through those estimates")
                    for use in own.uses
                ]
                ledger.doubts += [Doubt(f"{source.name}: {doubt.message}") for doubt in own.doubts]


def _enter_official(result: ProjectionResult, official: DataSet, ledger: Ledger) -> None:
    year, theirs = official.years[-1], official.everyone()[-1]
    if result.grid.start < year <= result.grid.years[-1]:
        ours = np.exp(np.interp(year, result.grid.years, np.log(result.projection.totals)))
        said = (
            f"For {year:g} this gives {ours:,.0f}, and the National Population Commission "
            f"{theirs:,.0f} ({ours / theirs - 1:+.1%})."
        )
        if abs(ours / theirs - 1) < _FAR_FROM_OFFICIAL:
            ledger.notes.append(said)
        else:
            ledger.doubt(f"{said} The Commission assumes migration between states; this does not.")


def _enter_estimates(project: Project, item_id: int, ledger: Ledger) -> None:
    for spec in (
        own
        for i in project.closure([item_id])
        if isinstance(own := project.items[i], LifeTableSpec)
    ):
        for estimate in behind(project, spec):
            ledger.uses.append(
                Use("Mortality", estimate.name, "The model's level, from the latest period")
            )
            mortality = replace(
                estimate, rates=tuple(own for own in estimate.rates if own.measure != Measure.TFR)
            )
            for doubt in (*estimate.warnings, *too_few(mortality, [spec.area])):
                ledger.doubt(doubt)


def _enter_series(project: Project, scenario: Scenario, grid: Grid, ledger: Ledger) -> None:
    """The data that the scenario's paths were copied from, or go on from."""
    roles = {use.path: use.role for use in ledger.uses if use.path}
    for data_id, data in project.data(*LEVELS, Kind.NET_MIGRATION).items():
        for name, path in (
            paths_in(data).items()
            if data_id not in scenario.area_data_ids and not is_borrowed(data)
            else ()
        ):
            # A suggestion turns the e0 of both sexes into one for each.
            stands_for = (
                ["e0_male", "e0_female"] if name == "e0_both" and name not in roles else [name]
            )
            if not (path and set(stands_for) <= roles.keys()):
                continue
            own = [getattr(scenario, field) for field in stands_for]
            if all(own) and (years := years_taken(path, own, grid)):
                taken = f"The points of the path of {PATH_NAMES[name]}"
                if data.kind == Kind.NET_MIGRATION:
                    taken = f"Net migrants in {years_label(years_of_migration(data, 1, ledger))}"
                left = set(path.years) - years
                ledger.take(
                    roles[stands_for[0]],
                    data,
                    taken,
                    (year for year in data.years if year not in left),
                )


def _enter_originals(project: Project, ledger: Ledger) -> None:
    lineage, seen = Lineage(project), set[DataSet]()
    for use in ledger.uses:  # which grows meanwhile, back to the first originals
        if (data := use.data) and data.source.made_from and data not in seen:
            seen.add(data)
            originals = [project.get(i, DataSet) for i in lineage.originals(data) or ()]
            if originals and data.source.recipe == FROM_BIRTHS:
                fertility_from_births(originals[0], originals[1:], ledger)
                continue
            if spec_id := estimate_behind(project, data):
                with suppress(InputError):
                    ledger.include(estimated(project, spec_id).footing)
                ledger.notes.append(f"{data.notes} Intervals leave out the error of this estimate.")
                continue
            for original in originals:
                years = (
                    data.years if data.source.recipe.startswith(Remedy.MOVE_TO_MID_YEAR) else None
                )
                taken = [year for year in original.years if int(year) in years] if years else None
                ledger.take(use.role, original, f"Through '{data.name}'", taken)


def _enter_repeats(project: Project, ledger: Ledger) -> None:
    """Other columns of a table that was used, if they say what the used one says."""
    used = {use.data: use for use in ledger.uses if use.data}
    by_table: dict[object, list[DataSet]] = {}
    for data in used:
        by_table.setdefault((data.source.file, data.area_path), []).append(data)
    for data_id, data in project.all(DataSet).items():
        if data in used:
            continue
        for twin in by_table.get((data.source.file, data.area_path), ()):
            if _repeats(project, data_id, twin):
                ledger.take(used[twin].role, data, f"Nothing: it agrees with '{twin.name}'")
                break


def _repeats(project: Project, data_id: int, used: DataSet) -> bool:
    data = project.get(data_id, DataSet)
    if data.kind in _LIFE_TABLE_COLUMNS and used.kind in MORTALITY_KINDS:
        if data.kind not in (*MORTALITY_KINDS, Kind.EX, Kind.E0):
            return data.source.sheet == used.source.sheet  # they are worked out anew
    elif (data.kind, used.kind) not in _SUMMARIES:
        return False
    if data.records is not None and used.records == data.records and data.kind == Kind.BIRTHS:
        return True  # the rates were tabulated from them
    try:
        ids = {own: i for i, own in project.data(used.kind).items()}
        one, other = _levels(project, data_id), _levels(project, ids[used])
    except (InputError, KeyError):
        return False
    return one.keys() <= other.keys() and all(
        abs(one[year] - other[year]) <= _AGREES_WITHIN * other[year] for year in one
    )


def _levels(project: Project, data_id: int) -> dict[int, float]:
    """The one number that sums a data set up, by year: its e0, its TFR or its total."""
    data = project.get(data_id, DataSet)
    years, values = data.years, data.values[..., 0].mean(axis=-1)
    if data.kind in MORTALITY_KINDS:
        trial = project.adding(life_table_for(project, data_id))
        result = life_table(trial, trial.last_id)
        years, values = result.years, result.table.e0.mean(axis=-1)
    elif data.kind in PEOPLE:
        values = data.everyone()
    elif data.kind == Kind.BIRTHS:
        women = project.optional(sibling(project, data, Kind.WOMEN, Kind.POPULATION))
        if not (women and (rates := fertility_from_births(data, [women], Ledger()))):
            raise KeyError(data_id)
        data, years = rates, rates.years
    if data.kind == Kind.ASFR and data.ages:
        values = total_fertility(data.ages, data.values[:, -1])
    return dict(zip(map(int, years or (0,)), values.tolist(), strict=True))
