"""Where both packaged programs start."""

import os
import sys
from collections.abc import MutableMapping
from contextlib import suppress

from core.folders import user_folder


def settle(environment: MutableMapping[str, str]) -> None:
    if sys.platform == "linux":
        # The loader has read these by now. A PDF viewer that inherited them would load our libraries for its own.
        for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
            environment.pop(name, None)
        if original := environment.pop("LD_LIBRARY_PATH_ORIG", ""):
            environment["LD_LIBRARY_PATH"] = original
    # The list of fonts is made once, apart from that of any other matplotlib.
    with suppress(OSError):
        environment["MPLCONFIGDIR"] = str(user_folder("fonts"))


if __name__ == "__main__":
    settle(os.environ)

    from fluebook.cli import main

    sys.exit(main())
