"""A page that says what to do next."""

from collections.abc import Callable

from projectionmanager.decision_support.views.pages.page import Page
from projectionmanager.decision_support.views.pages.session import Session
from projectionmanager.decision_support.views.widgets.layout import button, column, grid, label, row


class HintPage(Page):
    def __init__(
        self, session: Session, title: str, words: str, actions: dict[str, Callable[[], object]]
    ) -> None:
        super().__init__(session)
        buttons = row(grid(4, *(button(text, action) for text, action in actions.items())), None)
        layout = column(label(title, bold=True, size=1.3), label(words), buttons, None)
        layout.setSpacing(14)
        self.lay_out(layout, 24)
