"""Imports and edits without end, sending the number of each edit once it has been saved."""

import os
from dataclasses import replace

from projectionmanager.controller.data.importing import read_files
from projectionmanager.controller.project.workspace import Workspace
from projectionmanager.model.data.reading import ReadOptions
from projectionmanager.model.project import Letterhead


def edit(path, table, home, pipe):
    os.environ["PROJECTIONMANAGER_HOME"] = str(home)
    workspace = Workspace(path)
    (data,) = read_files([table], ReadOptions()).data_sets
    pipe.send("ready")
    while True:
        project = workspace.project
        count = int(project.letterhead.office or 0) + 1
        if count % 3 == 0:
            (data,) = read_files([table], ReadOptions()).data_sets
        project = project.without([project.last_id] * (count > 1))
        project = project.adding(replace(data, values=data.values * count))
        workspace.edit("Import", replace(project, letterhead=Letterhead(str(count))))
        pipe.send(count)
