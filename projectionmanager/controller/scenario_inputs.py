"""From a scenario's stated assumptions to the arrays that the kernel takes."""

from dataclasses import dataclass, field, replace
from math import ceil, floor

import numpy as np

from projectionmanager.controller import preparing
from projectionmanager.controller.life_tables import life_table
from projectionmanager.inference import fertility, migration, olabode, outlook, over_time, variants
from projectionmanager.inference import life_table as tables
from projectionmanager.inference.model_life_tables import log_quadratic_at_e0
from projectionmanager.inference.mortality_levels import at_life_expectancy
from projectionmanager.inference.regrouping import (
    rates_for,
    regroup_counts,
    regroup_fertility,
    regroup_table,
)
from projectionmanager.knowledge import constants
from projectionmanager.model.ages import Ages
from projectionmanager.model.arrays import FloatArray
from projectionmanager.model.data_set import DataSet, year_label
from projectionmanager.model.errors import InputError
from projectionmanager.model.kinds import Kind
from projectionmanager.model.life_table import LifeTable
from projectionmanager.model.project import Project
from projectionmanager.model.projection import Components, Grid
from projectionmanager.model.scenario import ProjectionMethod, Scenario
from projectionmanager.model.sex import TWO_SEXES, Sex

USUAL_SEX_RATIO = 1.05
LONGEST_HORIZON = 500
_LOWEST_OPEN_AGE = 50


def base_of(project: Project, scenario: Scenario) -> DataSet:
    """The base population, of one year."""
    data, year = project.get(scenario.base_id, DataSet), scenario.base_year
    if not data.years:
        if year is None:
            raise InputError(f"{data.name} has no year. Give the base year (--from).")
        return replace(data, years=(year,))
    earlier = [own for own in data.years if own < scenario.end_year] or data.years[:1]
    return data.in_year(earlier[-1] if year is None else year)


def natural_step(base: DataSet) -> int:
    return 1 if base.ages and base.ages.is_single_year else 5


def mortality_response(scenario: Scenario, ages: Ages) -> FloatArray:
    if scenario.shifting_patterns:
        return outlook.mortality_response(constants.world_history(), ages)
    return np.ones(len(ages))


@dataclass
class ScenarioInputs:
    project: Project
    scenario: Scenario
    notes: list[str] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.base = base_of(self.project, self.scenario)
        self.grid = self._grid()

    def _cite(self, part: str, name: str, source: str) -> None:
        self.sources[part] = f"{name} ({source})"

    def _grid(self) -> Grid:
        base, scenario = self.base, self.scenario
        if base.kind != Kind.POPULATION or base.ages is None:
            raise InputError(f"{base.name} has no ages. Use a trend model for totals.")
        if base.ages.starts[0] != 0 or base.ages.bounds[-1] < _LOWEST_OPEN_AGE:
            raise InputError(
                f"{base.name} has {base.ages.describe()}. A projection needs every age from 0, "
                f"with closed groups up to {_LOWEST_OPEN_AGE} at least."
            )
        step, start = scenario.step or natural_step(base), base.years[0]
        years = scenario.end_year - floor(start)
        if not 0 < years <= LONGEST_HORIZON:
            raise InputError(
                f"The projection must end after its base year, {year_label(start)}, and within "
                f"{LONGEST_HORIZON} years of it; {scenario.end_year} does not."
            )
        if years % step:
            self.notes.append(
                f"Five-year steps from {year_label(start)} pass over {scenario.end_year}, so the "
                f"projection runs to {floor(start) + ceil(years / 5) * 5}. "
                "Single-year steps reach any year."
            )
        sexes = (
            (scenario.sex,) if scenario.sex else TWO_SEXES if len(base.sexes) > 2 else base.sexes
        )
        if scenario.method == ProjectionMethod.OLABODE and len(sexes) > 1:
            sexes = (Sex.BOTH,)
            self.notes.append(
                "The paper's method has one sex, so males and females are added together."
            )
        if sexes == (Sex.MALE,):
            raise InputError(
                f"{base.name}: males alone cannot be projected, since births need women."
            )
        if sexes == (Sex.BOTH,) and scenario.method == ProjectionMethod.STANDARD:
            self.notes.append(
                "The sexes are combined; half of each age group are taken to be women."
            )
        if (
            scenario.base_year is None
            and len(self.project.get(scenario.base_id, DataSet).years) > 1
        ):
            self.notes.append(f"Of the base population's years, {year_label(start)} is used.")
        if not base.ages.is_open:
            self.notes.append(
                f"{base.name} ends with {base.ages.labels[-1]}; nobody is taken to be older."
            )
        ages = Ages.regular(step, base.ages.bounds[-1] // step * step)
        return Grid(ages, sexes, start, step, ceil(years / step))

    def _regrouped(self, data: DataSet, counts: FloatArray) -> FloatArray:
        assert data.ages
        if data.ages != self.grid.ages:
            how = (
                "added up"
                if set(self.grid.ages.starts) <= set(data.ages.bounds)
                else "split by a monotone curve"
            )
            self.notes.append(
                f"{data.name} has {data.ages.describe()}; "
                f"they are {how} to {self.grid.ages.describe()}."
            )
        return regroup_counts(data.ages, counts, self.grid.ages)

    def population(self) -> FloatArray:
        base = self.base
        preparing.require_complete(base)
        self._cite("Base population", base.name, base.source.describe())
        counts = preparing.summed_by_sex(
            base, preparing.counts_of(base, self.notes), self.grid.sexes
        )
        if not counts.sum():
            raise InputError(f"{base.name} holds nobody. Type or paste its figures.")
        return self._regrouped(base, counts[0])

    def _note_dates(self, name: str, years: tuple[float, ...]) -> None:
        if years and not years[0] - 5 <= self.grid.start <= years[-1] + 5:
            nearest = min(years, key=lambda year: abs(year - self.grid.start))
            self.notes.append(
                f"{name} is of {year_label(nearest)}, but is used from "
                f"{year_label(self.grid.start)}."
            )

    def _note_paths(self) -> None:
        scenario, first, last = self.scenario, floor(self.grid.start), self.grid.period_starts[-1]
        paths = {"TFR": scenario.tfr, "e0": scenario.e0_female or scenario.e0_male}
        for name, path in paths.items():
            if len(path.points) > 1 and path.years[-1] + 5 <= last:
                self.notes.append(
                    f"The path of {name} ends in {year_label(path.years[-1])}, and is held "
                    "from then on."
                )
            skipped = [y for y in path.years if first < y < last and (y - first) % self.grid.step]
            if skipped and len(path.points) > 1 and path.span != 1:
                self.notes.append(
                    f"The path of {name} is read at each period's first year, so its point in "
                    f"{year_label(skipped[0])} counts only through the lines that join it."
                )

    def _life_expectancies(self, pattern: FloatArray | None) -> FloatArray | None:
        """[period, sex]. A sex with no path of its own moves with the other."""
        paths = {Sex.MALE: self.scenario.e0_male, Sex.FEMALE: self.scenario.e0_female}
        given = {
            sex: over_time.path_by_period(path, self.grid) for sex, path in paths.items() if path
        }
        if not given:
            return None
        mean, sexes = np.mean(list(given.values()), axis=0), self.grid.sexes
        e0 = np.stack([given[sex] if sex in given else np.asarray(mean) for sex in sexes], axis=-1)
        if len(sexes) == 2 and len(given) == 1:
            own = sexes.index(next(iter(given)))
            e0 += 0 if pattern is None else pattern - pattern[:, own : own + 1]
            self.notes.append(
                f"Only {sexes[own]} life expectancy is given; the other sex moves with it."
            )
        return e0

    def _pattern(self, table_id: int) -> LifeTable:
        result, grid = life_table(self.project, table_id), self.grid
        self._cite("Mortality", result.name, result.source)
        self.notes += result.notes
        self._note_dates(result.name, result.years)
        table = result.table
        if table.ages.starts[0]:
            raise InputError(
                f"{result.name} starts at age {table.ages.starts[0]}; a projection needs it from 0."
            )
        if len(table.sexes) == 1 and table.sexes != grid.sexes:
            if table.sexes != (Sex.BOTH,) and grid.sexes != (Sex.BOTH,):
                raise InputError(
                    f"{result.name} has only {table.sexes[0].label.lower()}. "
                    "Add the other sex, or project women alone."
                )
            self.notes.append(
                f"{result.name} has only {table.sexes[0].label.lower()}, and is used for all."
            )
        table = tables.for_sexes(table, grid.sexes)
        by_paper = self.scenario.method == ProjectionMethod.OLABODE
        if by_paper or not set(grid.ages.starts) <= set(table.ages.starts):
            last = (
                grid.ages.starts[-1]
                if by_paper
                else max(grid.ages.starts[-1], table.ages.starts[-1])
            )
            ages = Ages.regular(1, last) if grid.step == 1 and not by_paper else Ages.abridged(last)
            if ages != table.ages:
                self.notes.append(
                    f"{result.name} has {table.ages.describe()}; it is brought to {ages.describe()}"
                    + (
                        ", by Kannisto's law at the old ages."
                        if last > table.ages.starts[-1]
                        else "."
                    )
                )
            table = regroup_table(table, ages)
        if len(result.years) < 2:
            return tables.part(table, np.zeros(grid.periods, dtype=np.intp))
        span = preparing.span_of(result.years, result.span)
        lx, Lx = (
            over_time.rates_by_period(result.years, span, own, grid) for own in (table.lx, table.Lx)
        )
        return tables.from_survivors(table.ages, table.sexes, lx, Lx)

    def mortality(self) -> LifeTable:
        """[period, sex, age], with a bound at every age of the grid."""
        scenario, grid = self.scenario, self.grid
        if scenario.life_table_id is not None:
            table = self._pattern(scenario.life_table_id)
            if (e0 := self._life_expectancies(table.e0)) is not None:
                table = at_life_expectancy(table, e0, mortality_response(scenario, table.ages))
                self.sources["Mortality"] += ", moved to the assumed life expectancies"
        elif (e0 := self._life_expectancies(None)) is not None:
            table = log_quadratic_at_e0(constants.log_quadratic(), grid.sexes, e0)
            if not set(grid.ages.starts) <= set(table.ages.starts):
                last = max(grid.ages.starts[-1], table.ages.starts[-1])
                table = regroup_table(
                    table, Ages.regular(1, last) if grid.step == 1 else Ages.abridged(last)
                )
            self.sources["Mortality"] = (
                "The assumed life expectancies, in the log-quadratic pattern"
            )
        else:
            raise InputError(
                "The projection needs mortality: "
                "a life table (deaths, mx, qx, lx or Lx), or a life expectancy."
            )
        if variants.holds_mortality(scenario.variant):
            return tables.part(table, np.zeros(grid.periods, dtype=np.intp))
        return table

    def asfr(self) -> FloatArray:
        scenario, grid = self.scenario, self.grid
        tfr = over_time.path_by_period(scenario.tfr, grid) if scenario.tfr else None
        if scenario.fertility_id is None:
            if tfr is None:
                raise InputError(
                    "The projection needs fertility: rates by age of mother (ASFR), or a TFR."
                )
            self.sources["Fertility"] = (
                "The assumed TFR, in the world's typical age pattern at each level"
            )
            return outlook.typical_fertility(constants.world_history(), grid.ages, tfr)
        data = self.project.get(scenario.fertility_id, DataSet)
        if data.kind != Kind.ASFR or data.ages is None:
            raise InputError(f"{data.name} does not hold fertility rates by age.")
        self._cite("Fertility", data.name, data.source.describe())
        self._note_dates(data.name, data.years)
        rates = data.values[:, -1]
        if np.isnan(rates[:, (data.ages.x >= 15) & (data.ages.x < 45)]).any():
            preparing.require_complete(data)
        if np.isnan(rates).any():
            self.notes.append(
                f"{data.name} has no rate for the youngest or oldest mothers; it is taken as 0."
            )
        if not set(data.ages.widths) <= {grid.step, None}:
            self.notes.append(
                f"{data.name} is regrouped to {grid.step}-year ages, keeping its TFR."
            )
        rates = regroup_fertility(data.ages, np.nan_to_num(rates), grid.ages)
        asfr = over_time.rates_by_period(
            data.years, preparing.span_of(data.years, data.span), rates, grid
        )
        if tfr is None:
            return asfr
        if not asfr.any(axis=-1).all():
            raise InputError(
                f"{data.name} is zero at every age, so it gives no pattern to the TFR."
            )
        self.sources["Fertility"] += ", scaled to the assumed TFR"
        if scenario.shifting_patterns:
            return outlook.shifted_fertility(constants.world_history(), grid.ages, asfr, tfr)
        return fertility.at_level(grid.ages, asfr, tfr)

    def _migration_by_sex(self, data: DataSet) -> FloatArray:
        sexes, is_count = self.grid.sexes, data.kind.is_count
        if data.sexes == (Sex.BOTH,) and sexes != data.sexes:
            if is_count:
                self.notes.append(f"{data.name} is shared equally between the sexes.")
            return np.repeat(data.values, len(sexes), axis=1) / (2 if is_count else 1)
        summed = preparing.summed_by_sex(data, data.values, sexes)
        return summed / (2 if not is_count and sexes[0] not in data.sexes else 1)

    def migration(self) -> tuple[FloatArray | None, FloatArray | None]:
        """Persons a period, and rates a year."""
        scenario, grid = self.scenario, self.grid
        if scenario.net_migration and grid.sexes == (Sex.FEMALE,) and len(self.base.sexes) > 1:
            # The totals are of both sexes, and women alone get only their share.
            both = replace(scenario, sex=None, method=ProjectionMethod.STANDARD)
            inputs = ScenarioInputs(self.project, both, sources=self.sources)
            of_both, by_rate = inputs.migration()
            assert of_both is not None
            return of_both[:, -1:], None if by_rate is None else by_rate[:, -1:]
        migrants = rates = None
        pattern, cited = migration.rogers_castro(grid.ages, grid.sexes), []
        if scenario.migration_id is not None:
            data = self.project.get(scenario.migration_id, DataSet)
            preparing.require_complete(data)
            cited.append(f"{data.name} ({data.source.describe()})")
            values, span = self._migration_by_sex(data), preparing.span_of(data.years, data.span)
            if data.kind == Kind.MIGRATION_RATE:
                by_age = rates_for(data.ages or Ages((0,)), values, grid.ages)
                rates = over_time.rates_by_period(data.years, span, by_age, grid)
            else:
                if span is None:
                    span = natural_step(self.base)
                    self.notes.append(
                        f"{data.name} is taken to be persons in "
                        f"{'one year' if span == 1 else 'five years'}."
                    )
                by_age = (
                    self._regrouped(data, values)
                    if data.ages
                    else values * pattern * len(grid.sexes)
                )
                migrants = over_time.flows_by_period(data.years, span, by_age, grid)
        if scenario.net_migration:
            totals = over_time.path_by_period(scenario.net_migration, grid) * grid.step
            if migrants is None:
                migrants = np.zeros((grid.periods, *pattern.shape))
                cited.append("the assumed totals, in a Rogers-Castro age pattern")
            else:
                cited[-1] += ", brought to the assumed totals by a Rogers-Castro age pattern"
            # Net flows have both signs, so they are shifted to a total and never scaled to it.
            migrants = migrants + (totals - migrants.sum(axis=(1, 2)))[:, None, None] * pattern
        self.sources["Migration"] = " plus ".join(cited) or "none"
        return migrants, rates

    def components(self, mortality: LifeTable) -> Components:
        scenario, grid = self.scenario, self.grid
        survival = (
            olabode.survival_ratios
            if scenario.method == ProjectionMethod.OLABODE
            else tables.survival_ratios
        )
        if scenario.method == ProjectionMethod.OLABODE:
            self.notes.append(
                "The births that the paper's factor drops are counted among the deaths."
            )
        sex_ratio = np.full(grid.periods, USUAL_SEX_RATIO)
        if scenario.sex_ratio_at_birth:
            sex_ratio = over_time.path_by_period(scenario.sex_ratio_at_birth, grid)
        elif grid.sexes != (Sex.BOTH,) and scenario.method == ProjectionMethod.STANDARD:
            self.notes.append(
                f"No sex ratio at birth is given; {USUAL_SEX_RATIO} boys per girl is assumed."
            )
        self._note_paths()
        components = Components(
            grid,
            self.population(),
            survival(mortality, grid.ages),
            self.asfr(),
            sex_ratio,
            mortality.e0,
            *self.migration(),
            timing=scenario.migration_timing,
        )
        return variants.with_variant(components, scenario.variant)
