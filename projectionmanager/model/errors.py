"""The errors that users see. Anything else that is raised is a fault in the program."""

from collections.abc import Iterable
from pathlib import Path

_CHOICES_SHOWN = 60


class InputError(Exception):
    """Something the user can put right. The message says what, where and what to do."""


class ChoiceNeeded(InputError):
    """The input can be taken in several ways, and only the user knows which is meant."""

    def __init__(
        self, question: str, option: str, choices: Iterable[str], labels: Iterable[str] = ()
    ) -> None:
        self.question = question
        self.option = option
        self.choices = tuple(choices)
        self.labels = tuple(labels) or self.choices  # for the window
        listed = "; ".join(self.choices[:_CHOICES_SHOWN])
        if len(self.choices) > _CHOICES_SHOWN:
            listed += f"; and {len(self.choices) - _CHOICES_SHOWN} more"
        super().__init__(f"{question} Choose with --{option}: {listed}")


class Cancelled(Exception):
    """The user stopped a long job."""


class DamagedProject(InputError):
    """The window offers the earlier versions in place of saying `where` they are."""

    def __init__(self, fault: str, where: str, path: Path) -> None:
        super().__init__(f"{fault} {where}")
        self.fault, self.path = fault, path
