"""Writing documents to files. The renderers load only when they are needed."""

from pathlib import Path

from projectionmanager.controller import files
from projectionmanager.controller.project import catalogue, examples
from projectionmanager.controller.project.workspace import SUFFIX, save_project
from projectionmanager.controller.scenarios.results import area_projections
from projectionmanager.decision_support.qt import ensure_application
from projectionmanager.decision_support.reports.content.indirect import indirect_report
from projectionmanager.decision_support.reports.content.scenario_reports import projection_report
from projectionmanager.decision_support.reports.content.trends import trend_report
from projectionmanager.decision_support.reports.document import Document
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.errors import InputError
from projectionmanager.model.indirect import EstimateSpec
from projectionmanager.model.progress import Progress, unwatched
from projectionmanager.model.project import Letterhead, Project
from projectionmanager.model.scenarios.scenario import Scenario
from projectionmanager.model.trends import TrendSpec


def export(
    document: Document, letterhead: Letterhead, path: Path, progress: Progress = unwatched
) -> None:
    if path.suffix.lower() == ".xlsx":
        from projectionmanager.decision_support.reports.excel import write_workbook

        write_workbook(document, letterhead, path, progress)
    elif path.suffix.lower() == ".pdf":
        ensure_application()
        from projectionmanager.decision_support.reports.pages import Pages

        Pages(document, letterhead, progress).write_pdf(path, progress)
    else:
        raise InputError(f"{path.name}: a report's name must end in .xlsx or .pdf.")


def export_area_reports(
    project: Project, scenario_id: int, folder: Path, suffix: str, progress: Progress = unwatched
) -> list[Path]:
    """One for the whole, and one for each zone and area."""
    result = area_projections(project, scenario_id)
    paths, written = [(), *result.zones, *result.paths], dict[str, Path]()
    files.made_folder(folder)
    for done, path in enumerate(paths):
        name = stem = files.file_name(" - ".join(path) or result.whole)
        progress(done / len(paths), f"Writing the report on {stem}")
        # Names that differ only in case or in forbidden signs must not overwrite each other.
        name = f"{stem} ({done})" if name.casefold() in written else name
        written[name.casefold()] = folder / f"{name}{suffix}"
        export(
            projection_report(project, scenario_id, path),
            project.letterhead,
            written[name.casefold()],
        )
    return list(written.values())


def write_examples(folder: Path) -> list[Path]:
    from projectionmanager.decision_support.reports.input_workbook import write_inputs

    files.made_folder(folder)
    written = []
    for name in catalogue.EXAMPLES:
        project = examples.example(name)
        report = next(
            make(project, item_id)
            for kind, make in (
                (Scenario, projection_report),
                (TrendSpec, trend_report),
                (EstimateSpec, indirect_report),
            )
            for item_id, item in project.items.items()
            if isinstance(item, kind)
        )
        stored, inputs, *reports = (
            folder / f"{name}{end}" for end in (SUFFIX, "-inputs.xlsx", ".xlsx", ".pdf")
        )
        save_project(stored, project)
        write_inputs(project.all(DataSet).values(), inputs)
        if workbook := examples.example_workbook(name):
            written.append(folder / f"{name}-as-exported.xlsx")
            with files.replacing(written[-1]) as draft:
                draft.write_bytes(workbook)
        for path in reports:
            export(report, project.letterhead, path)
        written += [stored, inputs, *reports]
    return written
