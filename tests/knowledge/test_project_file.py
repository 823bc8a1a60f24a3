import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from projectionmanager.controller.advice import rules
from projectionmanager.controller.project import examples
from projectionmanager.controller.project.workspace import Workspace, save_project
from projectionmanager.controller.scenarios.results import area_projections, projection
from projectionmanager.db import FORMAT_VERSION
from projectionmanager.knowledge import rule_files
from projectionmanager.knowledge.store import project_file
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.data.kinds import Kind
from projectionmanager.model.errors import InputError
from tests.fixtures import format_1, format_2, format_3
from tests.helpers import AWKWARD_NAMES, contents, named

FIXTURE = Path(format_1.__file__).with_suffix(".pmproj")


@pytest.fixture
def saved(tmp_path):
    save_project(tmp_path / "a.pmproj", examples.example("nigeria"))
    return tmp_path / "a.pmproj"


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql).fetchall()


def test_a_file_of_format_1_opens_whole(tmp_path):
    path = Path(shutil.copy(FIXTURE, tmp_path))
    with closing(project_file.ProjectFile(path)) as file:
        project = file.stored
    assert contents(project) == contents(format_1.project())
    assert area_projections(project, 12).paths == (("North", "=1+1"), ("South", "<b>x</b>"))


@pytest.mark.parametrize("project", [format_3.project(), *map(named, AWKWARD_NAMES)])
def test_what_is_saved_comes_back(tmp_path, project):
    save_project(tmp_path / "a.pmproj", project)
    assert contents(project_file.read_project(tmp_path / "a.pmproj")) == contents(project)


def test_users_can_query_the_tables(saved):
    sql = """SELECT areas.name, sum(value) FROM populations
        JOIN data_sets ON data_sets.id = data_set_id JOIN areas ON areas.id = area_id"""
    assert query(saved, sql) == [("Nigeria", 237_527_780)]
    assert query(saved, "SELECT round(ex, 2) FROM life_table_rows WHERE age = 0 ORDER BY sex") == [
        (55.56,),
        (54.78,),
    ]
    assert query(saved, "PRAGMA foreign_key_check") == []
    with pytest.raises(sqlite3.IntegrityError):
        query(saved, "UPDATE populations SET value = -1")


def test_stored_life_tables_follow_their_data_through_edit_and_undo(saved):
    sql = "SELECT sum(ex) FROM life_table_rows WHERE age = 0"
    before = query(saved, sql)
    with closing(Workspace(saved)) as workspace:
        (data_id, data), original = *workspace.project.data(Kind.MX).items(), workspace.project
        workspace.edit("Double", original.replacing(data_id, replace(data, values=2 * data.values)))
        assert query(saved, sql) < before
        workspace.undo()
        assert query(saved, sql) == before
        workspace.redo()
        workspace.edit("Delete", workspace.project.without([data_id]))
        assert query(saved, "SELECT count(*) FROM scenarios") == [(0,)]
        workspace.undo()
        workspace.undo()
    assert contents(project_file.read_project(saved)) == contents(original)


def damage(path):
    content = bytearray(path.read_bytes())
    content[8192:40_000] = bytes(len(content[8192:40_000]))
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: query(path, "PRAGMA user_version = 99"), "newer version"),
        (lambda path: query(path, "PRAGMA application_id = 0"), "not a ProjectionManager project"),
        (lambda path: path.write_text("words"), "not a project file"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (damage, "damaged"),
        (lambda path: query(path, "UPDATE scenarios SET method = 'magic'"), "damaged"),
        (lambda path: query(path, "UPDATE scenarios SET base_id = 999"), "damaged"),
        (
            lambda path: query(
                path, "CREATE TRIGGER t AFTER INSERT ON rules BEGIN DELETE FROM needs; END"
            ),
            "altered",
        ),
    ],
)
def test_a_file_that_is_not_for_us_is_refused_untouched(saved, spoil, cause):
    spoil(saved)
    before = saved.read_bytes()
    with pytest.raises(InputError, match=cause):
        Workspace(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def test_a_project_cannot_be_open_twice(saved):
    with closing(Workspace(saved)):
        with pytest.raises(InputError, match="already open"):
            Workspace(saved)
        with pytest.raises(InputError, match="already open"):
            save_project(saved, examples.example("olabode"))
        assert project_file.read_project(saved).items
    Workspace(saved).close()


@pytest.mark.parametrize(
    ("pragma", "cause"), [("max_page_count = 1", "disk is full"), ("query_only = ON", "read-only")]
)
def test_an_edit_that_cannot_be_saved_changes_nothing(saved, pragma, cause):
    before = saved.read_bytes()
    with closing(Workspace(saved)) as workspace:
        project = workspace.project
        workspace._file._db.execute(f"PRAGMA {pragma}")  # makes SQLite itself fail as it would
        with pytest.raises(InputError, match=cause):
            workspace.edit("Add", project.adding(*list(project.all(DataSet).values()) * 30))
        assert (workspace.project, workspace.undo_label) == (project, None)
    assert saved.read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="Windows has no read-only folders by mode")
def test_a_read_only_folder(saved):
    # Root may write anywhere, so the child gives that up once it has loaded the program.
    script = """import os, sys, pathlib
from projectionmanager.controller.project.workspace import Workspace
os.chdir(sys.argv[1])
if os.geteuid() == 0: os.setuid(65534)
Workspace(pathlib.Path("a.pmproj"))"""
    before = saved.read_bytes()
    saved.parent.chmod(0o555)
    try:
        result = subprocess.run(
            [sys.executable, "-c", script, saved.parent], capture_output=True, text=True
        )
    finally:
        saved.parent.chmod(0o755)
    assert "InputError: a.pmproj cannot be saved" in result.stderr
    assert saved.read_bytes() == before


def test_a_migration_backs_the_file_up_first(tmp_path):
    path = Path(shutil.copy(FIXTURE, tmp_path))
    Workspace(path).close()
    assert (tmp_path / "format_1 (backup of format 1).pmproj").read_bytes() == FIXTURE.read_bytes()
    assert query(path, "PRAGMA user_version") == [(FORMAT_VERSION,)]


def test_a_scenario_of_format_1_keeps_its_results():
    """The totals for 2031 are those that the program of format 1 prints."""
    project = project_file.read_project(FIXTURE)
    assert projection(project, 12).projection.totals[-1] == pytest.approx(
        407163.5575880379, rel=1e-12
    )
    assert area_projections(project, 12).projection.totals[:, -1] == pytest.approx(
        [218352.99907309888, 210848.63591818983], rel=1e-12
    )


def test_the_migration_gives_back_the_gap_of_the_sexes_and_finds_how_data_was_mended(tmp_path):
    path = Path(shutil.copy(FIXTURE, tmp_path))
    for sql in (
        "UPDATE scenarios_paths SET value = 51 WHERE quantity LIKE 'e0%'",
        "UPDATE mortality_rates SET value = 51 WHERE data_set_id = (SELECT id FROM data_sets "
        "WHERE kind = 'e0')",
        "UPDATE data_sets SET source_credit = 'Made from it by: Smooth ages (strong)' WHERE id = 1",
    ):
        query(path, sql)
    project = project_file.read_project(path)
    scenario = project.items[12]
    assert (scenario.e0_both.points, bool(scenario.e0_male or scenario.e0_female)) == (
        ((2006, 51),),
        False,
    )
    assert project.items[1].source.recipe == "smooth-strong"


@pytest.mark.parametrize("held", [format_2, format_3])
def test_a_file_of_a_later_format_opens_whole(held):
    stored = project_file.read_project(Path(held.__file__).with_suffix(".pmproj"))
    assert contents(stored) == contents(held.project())


def test_users_rules_survive_an_upgrade_of_the_built_in_ones(tmp_path):
    with closing(Workspace(Path(shutil.copy(FIXTURE, tmp_path)))) as workspace:
        found = {rule.name: rule for rule in workspace.project.rules}
    assert found["age-heaping"].condition == "whipple > 150"
    assert found["sawtooth"] == replace(rules.shipped("sawtooth"), enabled=False)
    assert found.keys() == {"mine", *(rule.name for rule in rule_files.built_in_rules())}
