"""life-table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from projectionmanager.controller.estimates.results import with_corrected_deaths
from projectionmanager.controller.life_tables.recipes import (
    fitted_to,
    next_life_table,
    with_required_life_tables,
)
from projectionmanager.controller.project.starting import new_project
from projectionmanager.controller.requests.source import (
    UNHEARD,
    Answer,
    Listener,
    Request,
    named,
    projects,
    refuse_filters,
    stated_only,
)
from projectionmanager.model.constants import FAMILY_OPTIONS
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.life_tables import (
    Basis,
    Grouping,
    LifeTableMethod,
    LifeTableSpec,
    ModelLevel,
    OldAgeLaw,
)
from projectionmanager.model.project import Project
from projectionmanager.model.sex import TWO_SEXES, Sex

_LEVELS = ("e0", "child_mortality", "adult_mortality", "mortality_15_to_50", "alpha", "beta")
_MODELS = ("log-quadratic", "brass", "fitted", *FAMILY_OPTIONS)


@dataclass(frozen=True, kw_only=True)
class LifeTableRequest(Request):
    """A model's level is one number, or one for males and one for females."""

    name: tuple[str, ...] = ()
    correct_deaths: bool = False
    method: LifeTableMethod | None = None
    radix: float | None = None
    extend: OldAgeLaw | None = None
    open_age: int | None = None
    ages: Grouping | None = None
    model: str | None = None
    e0: tuple[float, ...] = ()
    child_mortality: tuple[float, ...] = ()
    adult_mortality: tuple[float, ...] = ()
    mortality_15_to_50: tuple[float, ...] = ()
    alpha: tuple[float, ...] = ()
    beta: tuple[float, ...] = ()


def answer_life_table(request: LifeTableRequest, listener: Listener = UNHEARD) -> Iterator[Answer]:
    refuse_filters(request, by_year=bool(request.country))
    has_source = request.files or request.example or request.country or request.opened
    needs_data = has_source or request.model in (None, "brass", "fitted")
    changes = stated_only(
        method=request.method,
        radix=request.radix,
        old_age_law=request.extend or (None if request.open_age is None else OldAgeLaw.KANNISTO),
        open_age=request.open_age,
        grouping=request.ages,
        sex=request.reading.sex,
    )
    for source in (
        projects(request, listener, request.reading.year) if needs_data else [new_project()]
    ):
        project, ids = _tables(source, request)
        for at, table_id in enumerate(ids if request.correct_deaths else ()):
            project, ids[at] = with_corrected_deaths(project, table_id)
            listener.note(
                project.get(project.get(ids[at], LifeTableSpec).mortality_id, DataSet).notes
            )
        for table_id in ids:
            spec = project.get(table_id, LifeTableSpec)
            project = project.replacing(table_id, replace(spec, **changes))
        yield Answer(project, ids)


def _tables(project: Project, request: LifeTableRequest) -> Answer:
    if request.opened:
        project = project.adding(next_life_table(project, request.selected))
        return Answer(project, [project.last_id])
    if project.items and not project.all(LifeTableSpec):
        project = with_required_life_tables(project, request.reading.kind)
    ids = named(project, LifeTableSpec, request.name, "name")
    if not request.name and request.example:
        alike = [i for i in ids if project.get(i, LifeTableSpec).method == request.method]
        ids = (alike or ids)[:1]
    if request.model == Basis.FITTED:
        fitted = [fitted_to(project.get(i, LifeTableSpec)) for i in ids]
        return Answer(
            project.adding(*fitted),
            list(range(project.last_id + 1, project.last_id + 1 + len(ids))),
        )
    if request.model:
        project = project.adding(_model(request.model, request, ids[0] if ids else None))
        ids = [project.last_id]
    elif any(getattr(request, name) for name in _LEVELS):
        raise InputError("--e0, --5q0, --45q15, --35q15, --alpha and --beta go with --model.")
    return Answer(project, ids)


def _model(model: str, request: LifeTableRequest, standard: int | None) -> LifeTableSpec:
    if model not in _MODELS:
        raise ChoiceNeeded(f"There is no model '{model}'.", "model", _MODELS)
    stated = {name: values for name in _LEVELS if (values := getattr(request, name))}
    if any(len(values) > 2 for values in stated.values()):
        raise InputError("A model's level is one number, or two: for males and for females.")
    levels = tuple(
        ModelLevel(sex, **{name: values[-(sex == Sex.FEMALE)] for name, values in stated.items()})
        for sex in ((request.reading.sex,) if request.reading.sex else TWO_SEXES)
    )
    basis = Basis.FAMILY if model in FAMILY_OPTIONS else Basis(model)
    return LifeTableSpec(
        "Model life table",
        basis,
        standard_id=standard if basis == Basis.BRASS else None,
        family=FAMILY_OPTIONS.get(model, ""),
        levels=levels,
    )
