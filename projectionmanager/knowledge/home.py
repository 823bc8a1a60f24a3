"""The user's own folder: reference packs, earlier versions, and the list of recent projects."""

import json
import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from projectionmanager.knowledge.safe_files import made_folder, replacing
from projectionmanager.model.errors import InputError

_NAME = "ProjectionManager"
_RECENT_KEPT = 8


def home() -> Path:
    return Path(
        os.environ.get("PROJECTIONMANAGER_HOME") or platformdirs.user_data_path(_NAME, False)
    )


def projects_folder() -> Path:
    """Where a project is saved until the user chooses a place."""
    if os.environ.get("PROJECTIONMANAGER_HOME"):
        return made_folder(home() / "projects")
    return made_folder(platformdirs.user_documents_path() / _NAME)


def recent_projects() -> list[Path]:
    try:
        listed = json.loads((home() / "recent.json").read_text(encoding="utf-8"))
        return [path for path in map(Path, listed) if path.is_file()]
    except (OSError, ValueError, TypeError):
        return []


def remember_project(path: Path) -> None:
    recent = list(dict.fromkeys([path.resolve(), *recent_projects()]))[:_RECENT_KEPT]
    # The list is a convenience, and must never stop a project from opening.
    with suppress(InputError), replacing(made_folder(home()) / "recent.json") as draft:
        draft.write_text(json.dumps(list(map(str, recent))), encoding="utf-8")
