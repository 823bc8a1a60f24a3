"""What a verb gives back to a script, and how it speaks meanwhile."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from projectionmanager.controller.advice.accounting import cautions
from projectionmanager.controller.advice.consulting import by_the_rules
from projectionmanager.controller.explanation import Explanation
from projectionmanager.controller.project.workspace import SUFFIX, save_project
from projectionmanager.controller.requests.source import Listener, Request, warn_of_idle_coverage
from projectionmanager.decision_support.reports.content.advice import footing_table
from projectionmanager.decision_support.reports.document import Document, Table
from projectionmanager.decision_support.reports.exporting import export
from projectionmanager.decision_support.scripting.long_form import Records
from projectionmanager.model.advice import Severity
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project


@dataclass(frozen=True)
class Reply:
    """Each form is worked out only if it is asked for."""

    records: Callable[[], Records] | None = None
    readable: Callable[[], Iterable[Table | str]] = tuple
    document: Callable[[], dict[str, object]] | None = None  # JSON that is not a list of rows
    written: bool = False  # the result went to a file, and need not be printed too


@dataclass(frozen=True, kw_only=True)
class Output:
    out: Path | None = None

    def require_suffix(self, *suffixes: str) -> None:
        if self.out and self.out.suffix.lower() not in suffixes:
            raise InputError(f"{self.out.name}: the name must end in {' or '.join(suffixes)}.")


@dataclass(frozen=True, kw_only=True)
class SavedOutput(Output):
    save: Path | None = None

    def keep(self, project: Project, listener: Listener) -> None:
        if self.save:
            if self.save.suffix.lower() != SUFFIX:
                raise InputError(f"{self.save.name}: a project's name must end in {SUFFIX}.")
            save_project(self.save, project)
            listener.say(f"Wrote {self.save}")


def write_report(document: Document, project: Project, path: Path, listener: Listener) -> None:
    export(document, project.letterhead, path, listener.progress)
    listener.say(f"Wrote {path}")


def warn_of(
    request: Request, project: Project, ids: Sequence[int], listener: Listener, consult: bool = True
) -> None:
    """What is in doubt or unused; and, if it is to `consult` them, what the rules warn of."""
    warn_of_idle_coverage(request, project, listener)
    findings = cautions(project, ids, [path.name for path in request.named_files])
    if consult:
        findings += [own for item_id in ids for own in by_the_rules(project, item_id).findings]
    for finding in findings:
        if finding.severity != Severity.INFO:
            listener.warn(finding.message)


def inputs_shown(project: Project, ids: Sequence[int]) -> Reply:
    tables = [footing_table(project, item_id) for item_id in ids]
    rows = [row for table in tables for row in table.rows]
    return Reply(lambda: Records(("role", "input", "source", "taken"), rows), lambda: tables)


def headed(heading: str, table: Table) -> Table:
    return replace(table, title=": ".join(filter(None, (heading, table.title))))


def explained(explanations: Sequence[Explanation]) -> Reply:
    lines = [(own.title, (*own.steps, *own.sources)) for own in explanations]
    rows = [(title, step) for title, steps in lines for step in steps]
    return Reply(
        lambda: Records(("figure", "step"), rows),
        lambda: ["\n  ".join((title, *steps)) for title, steps in lines],
    )
