"""Tables in which a row is one cohort at two censuses, and so has another age at each."""

from collections import Counter

from projectionmanager.knowledge.importing.tables.finding import Table
from projectionmanager.knowledge.importing.tables.headers import Header
from projectionmanager.knowledge.importing.tables.series import Entry, Series
from projectionmanager.knowledge.importing.words.age_labels import age_label
from projectionmanager.knowledge.importing.words.labels import cell_meaning, meaning
from projectionmanager.model.data.kinds import Kind

_LONGEST_GAP = 20


def give_cohorts_their_ages(table: Table, header: Header, series: list[Series]) -> None:
    counts = [one for one in series if one.kind in (None, Kind.POPULATION) and one.when]
    years = sorted({int(one.when.year) for one in counts if one.when})
    if table.age_column is None or len(years) != 2 or years[1] - years[0] > _LONGEST_GAP:
        return
    if not (shift := _to_the_other_census(table, header, table.age_column, years)):
        return
    for one in series:
        # A survival ratio stands at the age from which it starts.
        year = years[0] if one.kind == Kind.SX else one.when and int(one.when.year)
        if (one in counts or one.kind == Kind.SX) and year == years[shift > 0]:
            one.entries = [own for entry in one.entries if (own := _aged(entry, shift))]
            one.assumed += (
                f"Each row is one cohort, so those of {year} are {abs(shift)} years "
                f"{'older' if shift > 0 else 'younger'} than its label.",
            )


def _to_the_other_census(table: Table, header: Header, age_column: int, years: list[int]) -> int:
    """By a second column of ages, or else by the year in the heading of the first."""
    own = [age_label(cell) for cell in table.column(age_column)]
    for column in table.columns:
        if column != age_column and "age" in meaning(header.text(column)).roles:
            pairs = zip(own, map(age_label, table.column(column)), strict=True)
            apart = Counter(
                b.start - a.start for a, b in pairs if a and b and a.is_group and b.is_group
            )
            if apart.total() > len(own) / 2:
                shift = apart.most_common(1)[0][0]
                return shift if abs(abs(shift) - (years[1] - years[0])) <= 1 else 0
    said = [cell_meaning(cell) for cell in header.cells[age_column]]
    year = next((int(one.when.year) for one in said if "age" in one.roles and one.when), None)
    return sum(years) - 2 * year if year in years and year else 0


def _aged(entry: Entry, shift: int) -> Entry | None:
    """None for those who were not yet born."""
    if not (age := entry.age) or not age.is_group:
        return entry
    if age.start + shift < 0:
        return None
    return entry._replace(age=age._replace(start=age.start + shift, last=age.last + shift))
