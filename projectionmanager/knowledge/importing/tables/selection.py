"""Narrowing a file's series to those the user wants, and asking where that is not yet clear."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from math import log10

from projectionmanager.knowledge.importing.tables.parities import at_home_and_away
from projectionmanager.knowledge.importing.tables.series import HEADING, Series
from projectionmanager.knowledge.importing.words.age_labels import Form
from projectionmanager.knowledge.importing.words.dates import When
from projectionmanager.knowledge.importing.words.labels import meaning
from projectionmanager.knowledge.importing.words.numbers import number
from projectionmanager.model.areas.hierarchy import distinct_names
from projectionmanager.model.data.kinds import CHILD_REPORTS, OF_MOTHERS, PEOPLE, Kind
from projectionmanager.model.data.reading import ReadOptions, Repair
from projectionmanager.model.dates import year_label
from projectionmanager.model.errors import ChoiceNeeded, InputError
from projectionmanager.model.grouping import grouped
from projectionmanager.model.names import folded, same_area

_ALL_WITHIN = "/*"
_AGED_KINDS = (Kind.POPULATION, Kind.DEATHS, Kind.BIRTHS, Kind.MX, Kind.QX, Kind.ASFR)
_WITHOUT_AGES = {Kind.POPULATION: Kind.TOTAL, Kind.EX: Kind.E0, Kind.ASFR: Kind.TFR}
_WITH_AGES = {without: kind for kind, without in _WITHOUT_AGES.items()}


def select(
    series: list[Series], options: ReadOptions, hint: Kind | None, repairs: list[Repair]
) -> list[Series]:
    """One series for each kind, area, year and sex. `hint` is the kind in the file's name."""
    for column, value in options.where:
        series = _where(series, column, value)
    series = _in_area(series, options.area) if options.area else series
    by_sex_of_child = {
        (one.origin, one.kind) for one in series if one.sex == "male" and one.kind in OF_MOTHERS
    }
    series = [
        _settled(one, options, (one.origin, one.kind) in by_sex_of_child)
        for one in _with_kinds(_joined(series), options.kind, hint)
    ]
    series = _without_child_mortality(series, repairs)
    series = _of_kind(series, options.kind) if options.kind else series
    series = _in_year(series, options.year) if options.year is not None else series
    _require_one_sheet(series)
    chosen: list[Series] = []
    for rivals in grouped(
        series, lambda s: (s.kind, s.has_ages, s.area, s.when and s.when.year)
    ).values():
        chosen += _among_rivals(rivals, repairs)
    return chosen


def _without_child_mortality(series: list[Series], repairs: list[Repair]) -> list[Series]:
    """An infant or under-five "mortality rate" is a probability of dying, and no mx."""

    def is_of_children(one: Series) -> bool:
        ages = [entry.age for entry in one.entries if entry.age and entry.age.is_group]
        return (
            one.kind == Kind.MX
            and len(ages) < 4
            and all(age.last < 5 and age.form != Form.OPEN for age in ages)
        )

    left_out = [one for one in series if one.kind == Kind.MX and is_of_children(one)]
    for origin in dict.fromkeys(one.origin for one in left_out):
        repairs.append(
            Repair(
                origin.place,
                "Mortality of children alone, or of no stated age, is left out: it is not mx.",
            )
        )
    gone = set(left_out)
    return [one for one in series if one not in gone]


def _where(series: list[Series], column: str, value: str) -> list[Series]:
    names = list(dict.fromkeys(name for one in series for name, _ in one.labels))
    exact = [name for name in names if folded(name) == folded(column)]
    name = next(iter(exact or [n for n in names if folded(column) in folded(n).split()]), HEADING)
    kept = [
        one
        for one in series
        if folded(dict(one.labels).get(name, "\0")) == folded(value) and name in dict(one.labels)
    ]
    if kept:
        return kept
    if name == HEADING and folded(column) != HEADING:
        raise ChoiceNeeded(f"There is no column '{column}'.", "where", (f"{n}=..." for n in names))
    values = dict.fromkeys(
        f"{name}={text}" for s in series for own, text in s.labels if own == name
    )
    raise ChoiceNeeded(f"No row has {name} = {value}.", "where", values)


def area_names(series: Iterable[Series]) -> list[str]:
    return list(distinct_names(one.area for one in series if one.area).values())


def _in_area(series: list[Series], area: str) -> list[Series]:
    if not any(one.area for one in series):
        return [replace(one, area=(area,)) for one in series]
    holder = area.removesuffix(_ALL_WITHIN)
    inside = [one for one in series if any(same_area(holder, name) for name in one.area[:-1])]
    if holder != area and inside:
        return inside
    tests: list[Callable[[Series], bool]] = [
        lambda s: any(same_area(area, " ".join(s.area[depth:])) for depth in range(len(s.area))),
        lambda s: same_area(f"{area} state", s.area[-1]),
        lambda s: any(same_area(area, name) for name in s.area),
        lambda s: any(same_area(area, text) for _, text in s.labels),
    ]
    for rank, test in enumerate(tests):
        if kept := [one for one in series if one.area and test(one)]:
            if rank == 0 and len({one.area for one in kept}) > 1:
                raise ChoiceNeeded(f"Several areas are called {area}.", "area", area_names(kept))
            if (
                rank == 0
                and any(one.area != kept[0].area for one in inside)
                and any(same_area(area, name) for name in kept[0].area[:-1])
            ):
                choices = ("/".join(kept[0].area[-2:]), f"{area}{_ALL_WITHIN}")
                raise ChoiceNeeded(
                    f"{area} is one area, and also holds several.",
                    "area",
                    choices,
                    (f"{choices[0]} alone", f"All areas in {area}"),
                )
            kinds = {one.kind for one in kept}
            # Rates given once for the whole file hold for each of its areas.
            return kept + [one for one in series if not one.area and one.kind not in kinds]
    raise ChoiceNeeded(f"There is no area '{area}'.", "area", area_names(series))


def _joined(series: list[Series]) -> list[Series]:
    """Series that differ only in their ages are one: a second block, or rows parted by a code."""

    def subject(one: Series) -> Hashable:
        labels = tuple(folded(text) for _, text in one.choices)
        return (one.origin.sheet, one.kind, one.sex, one.when, one.area, labels)

    joined: list[Series] = []
    for alike in grouped(series, subject).values():
        wholes: list[Series] = []
        for part in alike:
            at = next((i for i, whole in enumerate(wholes) if _continues(whole, part)), None)
            if at is None:
                wholes.append(part)
                continue
            origin = wholes[at].origin
            origin = origin if part.origin is origin else origin.joined(part.origin)
            wholes[at] = replace(
                wholes[at], entries=wholes[at].entries + part.entries, origin=origin
            )
        joined += wholes
    return joined


def _continues(first: Series, second: Series) -> bool:
    ages, own = ({entry.age for entry in one.entries} for one in (first, second))
    return None not in ages | own and not any(age and age.is_group for age in ages & own)


def _with_kinds(series: list[Series], asked: Kind | None, hint: Kind | None) -> list[Series]:
    unnamed = [one for one in series if one.kind is None]
    if not unnamed:
        return series
    assumed: tuple[str, ...] = ()
    named = {plain_kind(one) for one in series if one.kind}
    kind = asked if asked not in named else None
    if kind is None:
        counts = [one for one in unnamed if _could_be_population(one)]
        counts = counts if named or len(counts) > len(unnamed) / 3 else []
        kind = hint if hint and hint not in named else Kind.POPULATION
        if kind == Kind.POPULATION and named and not counts:
            return [one for one in series if one.kind]
        if kind == Kind.POPULATION and not counts:
            question = f"{unnamed[0].origin.place}: no heading says what these figures are."
            raise ChoiceNeeded(question, "kind", _AGED_KINDS)
        why = "the file's name suggests" if kind == hint else "is usual"
        assumed = (f"No heading says what is counted; it is read as {kind}, as {why}.",)
    return [s if s.kind else replace(s, kind=kind, assumed=s.assumed + assumed) for s in series]


def _could_be_population(series: Series) -> bool:
    figures = [found.value() for entry in series.entries if (found := number(series.cell(entry)))]
    first = min((e.age.start for e in series.entries if e.age and e.age.is_group), default=0)
    return not series.is_rate and first < 10 and sum(f > 1 for f in figures) > len(figures) / 3


def plain_kind(series: Series) -> Kind | None:
    """Without ages, a population is a total and a life expectancy is e0; and the reverse."""
    if series.kind is None:
        return None
    if not series.has_ages:
        return _WITHOUT_AGES.get(series.kind, series.kind)
    return _WITH_AGES.get(series.kind, series.kind) if len(series.entries) > 2 else series.kind


def _settled(series: Series, options: ReadOptions, by_sex_of_child: bool) -> Series:
    kind, sex = plain_kind(series), series.sex or options.sex or "both"
    if kind in (Kind.SURVIVORS, Kind.PERSON_YEARS):
        kind = _survivors_or_person_years(series) or kind
    elif kind in (Kind.DX, Kind.PX, Kind.EX, Kind.SX):
        kind = _symbol_by_size(series, kind)
    if (
        kind in (*OF_MOTHERS, Kind.TFR)
        and kind != Kind.BIRTHS
        and sex != "male"
        and not by_sex_of_child
    ):
        sex = "female"
    elif kind == Kind.SEX_RATIO_AT_BIRTH or (kind == Kind.BIRTHS and not series.sex):
        sex = "both"
    elif sex == "either":
        if options.sex is None:
            question = f"{series.origin.place}: does 'm' mean males, or mujeres (females)?"
            raise ChoiceNeeded(question, "sex", ("male", "female"))
        sex = options.sex
    when = series.when
    if when and when.days and kind in PEOPLE:
        when = when._replace(year=when.days.year)
    return replace(series, kind=kind, sex=str(sex), when=when)


def _survivors_or_person_years(series: Series) -> Kind | None:
    """lx and Lx differ only in case, which files lose; but lx starts at a round radix."""
    first = next((e for e in series.entries if e.age and e.age.is_group and e.age.start == 0), None)
    if first is None or (found := number(series.cell(first))) is None:
        return None
    is_radix = any(value and len(f"{value:f}".strip("0.")) == 1 for value in found)
    return Kind.SURVIVORS if is_radix else Kind.PERSON_YEARS


def _symbol_by_size(series: Series, kind: Kind) -> Kind:
    """Textbooks also write Dx for deaths, Px and Ex for the population, and S(x) for survivors."""
    figures = [found.value() for entry in series.entries if (found := number(series.cell(entry)))]
    largest, total = max(figures, default=0), sum(figures)
    if kind == Kind.SX:
        return Kind.SURVIVORS if largest >= 100 and largest == figures[0] else kind
    if kind == Kind.DX:
        is_radix = total > 0 and -0.02 < log10(total) - round(log10(total)) < 0.001
        return kind if is_radix or not series.beside_population else Kind.DEATHS
    return Kind.POPULATION if largest > 1000 else kind


def _of_kind(series: list[Series], kind: Kind) -> list[Series]:
    kept = [one for one in series if one.kind == kind]
    if kind == Kind.CHILDREN_DEAD and not kept:
        kept = [one for one in series if one.kind == Kind.CHILDREN_SURVIVING]
    if kept and kind in CHILD_REPORTS:  # mean parities need these, to become counts
        kept += [
            one
            for one in series
            if one.kind in (Kind.WOMEN, Kind.CHILDREN_EVER_BORN) and one.kind != kind
        ]
    kept = kept or [one for one in series if one.kind == _WITHOUT_AGES.get(kind)]
    if not kept:
        kinds = dict.fromkeys(str(one.kind) for one in series)
        raise ChoiceNeeded(f"There are no figures of the kind '{kind}'.", "kind", kinds)
    return kept


def _in_year(series: list[Series], year: float) -> list[Series]:
    dated = [one for one in series if one.when]
    kept = [one for one in dated if one.when and year in (one.when.year, int(one.when.year))]
    if dated and not kept:
        years = sorted({one.when.year for one in dated if one.when})
        raise ChoiceNeeded(f"There are no figures for {year:g}.", "year", map(year_label, years))
    kinds = {one.kind for one in kept}
    return kept + [
        replace(s, when=When(year)) for s in series if not s.when and s.kind not in kinds
    ]


def _require_one_sheet(series: list[Series]) -> None:
    """Each census may have a sheet of its own."""
    undated = {one.kind for one in series if not one.when}

    def dated(one: Series) -> object:
        is_census = one.kind == Kind.POPULATION and one.kind not in undated
        return int(one.when.year) if is_census and one.when else None

    for alike in grouped(series, lambda s: (s.kind, s.has_ages, s.area, s.sex, dated(s))).values():
        if len({one.origin.sheet.name for one in alike}) > 1:
            sheets = dict.fromkeys(one.origin.sheet.name for one in series)
            raise ChoiceNeeded("Several sheets hold the same kind of table.", "sheet", sheets)


def _clash(rivals: list[Series]) -> list[Series]:
    return next((same for same in grouped(rivals, lambda s: s.sex).values() if len(same) > 1), [])


def _is_whole(label: str) -> bool:
    return meaning(label).is_total or folded(label).startswith("all ")


def _by_choice(series: list[Series], name: str) -> dict[str, list[Series]]:
    return grouped(series, lambda one: dict(one.choices).get(name, ""))


def _among_rivals(rivals: list[Series], repairs: list[Repair]) -> list[Series]:
    """Of series with one kind, area and year: the total or the plain one, or else a question."""
    while clash := _clash([s for s in rivals if s.sex != "other"]):
        if whole := at_home_and_away(clash, repairs):
            rivals = [whole, *(one for one in rivals if one not in clash)]
            continue
        place = clash[0].origin.place
        differing = (
            (name, values)
            for name, _ in clash[0].choices
            if len(values := _by_choice(clash, name)) > 1
        )
        name, values = next(differing, ("", {}))
        if not name:
            return _among_twins(rivals, clash, repairs)
        plain = [v for v, same in values.items() if _is_whole(v) or (name == HEADING and not v)]
        plain = plain or [v for v, same in values.items() if not same[0].is_derived]
        if len(plain) != 1:
            question = f"{place}: there are several sets of {clash[0].kind} for one area and year."
            raise ChoiceNeeded(question, "where", (f"{name}={value}" for value in values))
        others = [value for value in values if value != plain[0]]
        shown = ", ".join(f"'{value}'" for value in others[:4]) + ", ..." * (len(others) > 4)
        message = f"By {name}, '{plain[0] or clash[0].kind}' is used"
        repairs.append(
            Repair(place, f"{message}, not {shown}." if name == HEADING else f"{message}.")
        )
        rivals = [one for one in rivals if dict(one.choices).get(name, "") not in others]
    return rivals


def _among_twins(rivals: list[Series], clash: list[Series], repairs: list[Repair]) -> list[Series]:
    """Series that no label tells apart: the same figures twice, or a choice of table."""
    first, *others = clash
    figures = [[one.cell(entry) for entry in one.entries] for one in clash]
    if any(own != figures[0] for own in figures):
        question = f"Several tables give {first.kind} for the same area, year and sex."
        ranges = dict.fromkeys(str(one.origin.block) for one in clash)
        if len(ranges) > 1:
            raise ChoiceNeeded(question, "range", ranges)
        places = " and ".join(one.place(one.entries[0]) for one in clash[:2])
        raise InputError(
            f"The figures that start at {places} are both {first.kind} for the same area, year "
            "and sex. Correct their labels, or choose a range."
        )
    return _among_rivals([one for one in rivals if one not in others], repairs)
