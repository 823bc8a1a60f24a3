"""reference add and reference list."""

from dataclasses import dataclass

from projectionmanager.controller.reference import all_packs, install
from projectionmanager.controller.requests.source import Listener
from projectionmanager.decision_support.reports.document import Column, Table
from projectionmanager.decision_support.scripting.long_form import Records
from projectionmanager.decision_support.scripting.replies import Reply
from projectionmanager.model.errors import InputError


@dataclass(frozen=True, kw_only=True)
class PackRequest:
    name: str
    source: str | None = None


def reference_add(request: PackRequest, listener: Listener) -> Reply:
    if (pack := all_packs().get(request.name)) is None:
        raise InputError(f"There is no pack '{request.name}', only {', '.join(all_packs())}.")
    install(pack, request.source, listener.progress)
    return Reply(readable=lambda: [f"Installed {pack.title}. Credit: {pack.credit}."])


def reference_list(listener: Listener) -> Reply:
    names = ("name", "status", "title", "credit")
    rows = [
        (pack.name, "installed" if pack.installed else "absent", pack.title, pack.credit)
        for pack in all_packs().values()
    ]
    table = Table("Reference packs", tuple(Column(name.title()) for name in names[:3]), rows)
    return Reply(lambda: Records(names, rows), lambda: [table])
