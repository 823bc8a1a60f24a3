"""Whatever the manual shows is run, in a folder that holds the examples' files."""

import re
import shlex
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from projectionmanager.knowledge.rule_files import built_in_rules

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [block for page in PAGES for block in pattern.findall(page.read_text(encoding="utf-8"))]


def test_everything_shown_runs(cli, data, world, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("demo", "--out", "demo")
    shutil.copytree(data / "model-life-tables", "packs")
    shutil.copy(data / "survey" / "dhs_model_women.csv", "women.csv")
    (rule,) = blocks("toml")
    Path("office.toml").write_text(rule, encoding="utf-8")
    lines = [line for block in blocks("sh") for line in block.splitlines()]
    commands = [
        shlex.split(line, comments=True) for line in lines if line.startswith("projectionmanager ")
    ]
    assert len(commands) > 20
    for _, *arguments in commands:
        assert arguments[:2] != ["reference", "add"] or "--source" in arguments  # never the network
        assert cli(*arguments).output
    for script in blocks("python"):
        exec(script, {})
    with closing(sqlite3.connect("demo/nigeria.pmproj")) as project:
        for query in blocks("sql"):
            assert project.execute(query).fetchall()


def test_every_link_and_picture_is_there():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).is_file(), f"{page.name}: {target}"


def test_the_rules_that_the_manual_names_are_built_in():
    text = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    named = set(re.findall(r"\*\*([a-z]+(?:-[a-z]+)*)\*\*", text))
    assert named
    assert named <= {rule.name for rule in built_in_rules()}
