"""Every verb, and the one way to run it. Its parameters' types say what it is to be given."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, get_type_hints

from projectionmanager.controller.requests.source import Listener
from projectionmanager.decision_support.csv_files import save_csv
from projectionmanager.decision_support.scripting import (
    advice,
    data,
    estimates,
    life_tables,
    reference,
    scenarios,
    trends,
)
from projectionmanager.decision_support.scripting.keywords import filled
from projectionmanager.decision_support.scripting.long_form import Records
from projectionmanager.decision_support.scripting.replies import Reply

VERBS: dict[str, Callable[..., Reply]] = {
    verb.__name__: verb
    for verb in (
        data.read,
        data.demo,
        data.template,
        estimates.estimate,
        life_tables.life_table,
        scenarios.project,
        trends.trend,
        advice.check,
        advice.mend,
        advice.rules,
        reference.reference_add,
        reference.reference_list,
    )
}


_WRITING_NO_ROWS = ("demo", "template", "rules")


def run_verb(name: str, keywords: Mapping[str, Any], listener: Listener) -> Reply:
    left, hints = dict(keywords), get_type_hints(VERBS[name])
    out = Path(left.get("out") or "")
    if as_csv := out.suffix.lower() == ".csv" and name not in _WRITING_NO_ROWS:
        del left["out"]
    arguments = [filled(kind, left) for kind in hints.values() if kind not in (Listener, Reply)]
    if left:
        raise TypeError(f"{name}() got an unexpected keyword argument '{min(left)}'")
    reply = VERBS[name](*arguments, listener)
    if not (as_csv and reply.records):
        return reply
    names, rows = reply.records()
    records = Records(names, list(rows))
    save_csv(out, *records)
    listener.say(f"Wrote {out}")
    return replace(reply, records=lambda: records, written=True)
