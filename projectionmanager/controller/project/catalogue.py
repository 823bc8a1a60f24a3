"""The list of examples, which the start page shows before any of the engine is loaded."""

from typing import Any, NamedTuple

from projectionmanager.knowledge.resources import read_toml
from projectionmanager.model.errors import ChoiceNeeded

EXAMPLES = (
    "nigeria",
    "olabode",
    "nigeria-states",
    "field-survey",
    "poor-register",
    "nasarawa",
    "niger-state",
    "modified-malthusian",
    "average-projection",
)


class Example(NamedTuple):
    name: str
    title: str
    summary: str


def example_document(name: str) -> dict[str, Any]:
    if name not in EXAMPLES:
        raise ChoiceNeeded(f"There is no example '{name}'.", "example", EXAMPLES)
    return read_toml("examples", f"{name}.toml")


def examples() -> list[Example]:
    documents = {name: example_document(name) for name in EXAMPLES}
    return [Example(name, own["title"], own["summary"]) for name, own in documents.items()]
