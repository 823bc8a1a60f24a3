"""How long work reports to whoever started it."""

from collections.abc import Callable

# Takes the share done (0 to 1) and what is being done. It raises Cancelled to stop the work.
Progress = Callable[[float, str], None]


def unwatched(share: float, doing: str) -> None:
    """The progress of work that nobody watches."""
