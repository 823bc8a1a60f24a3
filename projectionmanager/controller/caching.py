"""Results are remembered by all that went into them, so a remembered one is never stale."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from threading import Lock
from typing import Generic, TypeVar

from projectionmanager.model.errors import InputError
from projectionmanager.model.project import Project

Result = TypeVar("Result")


def of_each(
    compute: Callable[[Project, int], Result], project: Project, ids: Iterable[int]
) -> list[Result]:
    """Several results to compare. An error says which one it is about."""
    results = []
    for item_id in ids:
        try:
            results.append(compute(project, item_id))
        except InputError as error:
            raise InputError(f"'{project.items[item_id].name}' cannot be shown. {error}") from error
    return results


def inputs_of(project: Project, item_id: int) -> Hashable:
    """Equal for two projects exactly when the item, and all it is built on, is unchanged."""
    return project.spellings, *((used, project.items[used]) for used in project.closure([item_id]))


class Memory(Generic[Result]):
    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._results: OrderedDict[Hashable, Result] = OrderedDict()

    def get(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key]
        result = compute()
        with self._lock:
            self._results[key] = result
            while len(self._results) > self._size:
                self._results.popitem(last=False)
        return result


def remembered(
    size: int,
) -> Callable[[Callable[[Project, int], Result]], Callable[[Project, int], Result]]:
    def decorate(compute: Callable[[Project, int], Result]) -> Callable[[Project, int], Result]:
        memory: Memory[Result] = Memory(size)

        @wraps(compute)
        def recall(project: Project, item_id: int) -> Result:
            return memory.get(inputs_of(project, item_id), lambda: compute(project, item_id))

        return recall

    return decorate
