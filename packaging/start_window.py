"""What ProjectionManager.exe runs. It has no console, so a failure to start needs a box."""

import ctypes
import sys
import traceback

_ERROR_ICON = 0x10

if sys.platform == "win32":
    # Or the taskbar would show Python's icon.
    ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("ProjectionManager")
    try:
        from projectionmanager.decision_support.views.window.application import main

        main()
    except Exception:
        cause = traceback.format_exc(limit=-2)
        text = f"ProjectionManager cannot start. Installing it again may help.\n\n{cause}"
        ctypes.windll.user32.MessageBoxW(None, text, "ProjectionManager", _ERROR_ICON)
