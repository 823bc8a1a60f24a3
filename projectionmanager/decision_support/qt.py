"""Starting Qt, with or without a screen."""

import os
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from projectionmanager.model.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

FONT_FAMILY = "DejaVu Sans"


def has_screen() -> bool:
    named = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(os.environ.get(name) for name in named)


@cache
def ensure_application(with_screen: bool = False) -> "QApplication":
    """The one application, with matplotlib's fonts added so that a bare machine prints text."""
    try:
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(
            f"Qt cannot start, because a system library is missing ({error}). "
            "Running python run.py installs it, or prints the command that does."
        ) from error
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        application = QApplication(
            ["ProjectionManager", *([] if with_screen else ["-platform", "offscreen"])]
        )
    spec = find_spec("matplotlib")  # finds its folder without the cost of importing it
    assert spec
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        QFontDatabase.addApplicationFont(
            str(Path(str(spec.origin)).parent / "mpl-data" / "fonts" / "ttf" / name)
        )
    return application
