"""Crashes, journals, damage and earlier versions."""

import multiprocessing
import random
import shutil
import sqlite3
import time
from collections import Counter
from contextlib import closing, suppress
from dataclasses import replace

import pytest

from projectionmanager.controller.project import examples
from projectionmanager.controller.project.workspace import Workspace, read_project, save_project
from projectionmanager.knowledge.store import backups
from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Letterhead
from tests import editing_until_killed
from tests.helpers import contents


@pytest.fixture
def saved(tmp_path):
    save_project(tmp_path / "a.pmproj", examples.example("nigeria"))
    return tmp_path / "a.pmproj"


def test_killed_at_100_random_moments(saved, write, home):
    """After each kill the file holds every finished edit, and the last one whole or not at all."""
    table = write(
        "Year,Age,Male,Female\n"
        + "".join(f"{y},{a},2,2\n" for y in range(2000, 2004) for a in range(90))
    )
    # Where it can, each process starts from one that has already loaded the program.
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    context.set_forkserver_preload([editing_until_killed.__name__, "sqlite_utils", "pytest"])
    chance, interrupted = random.Random(1), 0
    for _ in range(100):
        heard, pipe = context.Pipe(duplex=False)
        process = context.Process(target=editing_until_killed.edit, args=(saved, table, home, pipe))
        process.start()
        pipe.close()
        assert heard.recv() == "ready"
        # One edit shows how long they take here; the kill falls within the next two or so.
        start = time.perf_counter()
        finished = heard.recv()
        time.sleep(chance.uniform(0, 2) * (time.perf_counter() - start))
        process.kill()
        process.join()
        with heard, suppress(EOFError, OSError):
            while True:
                finished = heard.recv()
        interrupted += saved.with_name(f"{saved.name}-journal").exists()
        with closing(Workspace(saved)) as workspace:
            project = workspace.project
        count = int(project.letterhead.office or 0)
        assert count in (finished, finished + 1)
        assert project.items[project.last_id].values.sum() == 1440 * count
        assert not project.altered
    assert interrupted, "no kill fell within a transaction"


def crash(path, mode="DELETE"):
    """Leave the file and its journal as a writer that was killed in the middle of a change does."""
    with closing(sqlite3.connect(path)) as writer:
        writer.executescript(f"PRAGMA journal_mode = {mode}; PRAGMA cache_size = 1")
        for table in ("populations", "mortality_rates", "life_table_rows", "rules"):
            writer.execute(f"DELETE FROM {table}")
        if mode == "WAL":
            writer.commit()
        left = {own: own.read_bytes() for own in path.parent.glob(f"{path.name}*")}
    for own, content in left.items():
        own.write_bytes(content)
    assert len(left) > 1


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
@pytest.mark.parametrize("is_deleted", [False, True])
def test_saving_over_a_project_whose_writer_was_killed(saved, mode, is_deleted):
    crash(saved, mode)
    if is_deleted:
        saved.unlink()
    save_project(saved, new := examples.example("olabode"))
    assert [own for own in saved.parent.iterdir() if own.suffix != ".set-aside"] == [saved]
    assert contents(read_project(saved)) == contents(new)


def test_its_own_journal_is_rolled_back_and_anothers_is_set_aside(saved, tmp_path_factory):
    before = contents(read_project(saved))
    crash(saved)
    assert contents(read_project(saved)) == before
    other = tmp_path_factory.mktemp("other") / "b.pmproj"
    save_project(other, new := examples.example("olabode"))
    for opened in (read_project, lambda path: (own := Workspace(path), own.close())[0].project):
        save_project(saved, examples.example("nigeria"))
        crash(saved)
        shutil.copyfile(other, saved)
        assert contents(opened(saved)) == contents(new)


def test_a_project_that_another_program_is_changing_is_not_saved_over(saved):
    with closing(sqlite3.connect(saved)) as other:
        other.execute("DELETE FROM rules")
        with pytest.raises(InputError, match="in use by another program"):
            save_project(saved, examples.example("olabode"))


def test_no_flipped_bit_passes_unnoticed(saved):
    sound, before, chance = saved.read_bytes(), contents(read_project(saved)), random.Random(1)
    used = [at for at, own in enumerate(sound) if own]
    outcomes = Counter()
    for _ in range(200):
        content = bytearray(sound)
        content[chance.choice(used)] ^= 1 << chance.randrange(8)
        saved.write_bytes(content)
        try:
            project = read_project(saved)
        except InputError:
            outcomes["refused"] += 1
        else:
            outcomes["told" if project.altered else "harmless"] += 1
            assert project.altered or contents(project) == before
    assert set(outcomes) == {"refused", "told", "harmless"}


def test_figures_edited_from_outside_are_used_and_told_of_until_they_are_kept(saved, cli):
    with closing(sqlite3.connect(saved)) as other, other:
        other.execute("UPDATE populations SET value = 2 * value")
    assert "'Population, Nigeria 2025' is not as last saved" in cli.warnings("project", saved)
    assert cli.table("project", saved, "--show", "summary").population[0] == 2 * 237_527_780
    with closing(Workspace(saved)) as workspace:
        workspace.edit("Another change", replace(workspace.project, letterhead=Letterhead("Us")))
    with closing(Workspace(saved)) as workspace:
        assert workspace.project.altered
        workspace.edit("Keep", replace(workspace.project, altered=()))
    assert not read_project(saved).altered


def test_a_few_rolling_copies_are_kept_in_the_users_own_folder(saved, home, cli):
    old = backups.versions_of(saved)[0].path
    for day in range(1, 9):
        shutil.copyfile(old, old.with_name(f"2020-01-0{day} 10.00.00.000000 x.pmproj"))
    for office in "ABCDEFG":
        with closing(Workspace(saved)) as workspace:
            workspace.edit("Change", replace(workspace.project, letterhead=Letterhead(office)))
    Workspace(saved).close()
    versions = backups.versions_of(saved)
    assert [read_project(own.path).letterhead.office for own in versions[:5]] == list("GFEDC")
    assert [own.saved.day for own in versions[5:]] == [8, 7, 6, 5, 4]
    assert all(own.path.is_relative_to(home) for own in versions)
    assert list(saved.parent.iterdir()) == [saved]
    saved.write_bytes(saved.read_bytes()[:20_000])
    assert f"Its latest copy is {versions[0].path}" in cli.error("project", saved)
    assert "no earlier copy" in cli.error("project", saved.rename(saved.with_stem("b")))
