"""The file services that views and reports need from the knowledge base."""

from projectionmanager.knowledge.home import projects_folder, recent_projects
from projectionmanager.knowledge.resources import resource
from projectionmanager.knowledge.safe_files import file_name, made_folder, replacing, unused_path

__all__ = [
    "file_name",
    "made_folder",
    "projects_folder",
    "recent_projects",
    "replacing",
    "resource",
    "unused_path",
]
