"""What a page may ask the window to do."""

from collections.abc import Sequence
from typing import Protocol

from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.model.advice import Remedy
from projectionmanager.model.estimates.estimate import Method


class Actions(Protocol):
    session: Session

    def ask_to_import(self, over: int | None = None) -> None: ...

    def new_life_table(self, data_id: int | None = None) -> None: ...

    def new_scenario(self, base_id: int | None = None) -> None: ...

    def new_estimate(self, method: Method) -> None: ...

    def new_trend(self, census_ids: Sequence[int] = ()) -> None: ...

    def apply_remedy(self, item_id: int, remedy: Remedy) -> None: ...

    def edit_letterhead(self) -> None: ...

    def print_report(self) -> None: ...

    def export_report(self, suffix: str) -> None: ...
