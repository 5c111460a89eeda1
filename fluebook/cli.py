"""The command line."""

import argparse
import errno
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from core.errors import FluebookError
from core.files import describe
from core.version import VERSION
from fluebook import commands


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 done; 1 a difference or, with --strict, a failed check; 2 input that cannot be used."""
    words = list(sys.argv[1:] if argv is None else argv)
    _tolerate_any_console()
    try:
        if not words or (len(words) == 1 and _is_file_name(words[0])):
            from gui.app import run

            return run(Path(words[0]) if words else None)
        try:
            arguments = _parser().parse_args(words)
            status: int = arguments.run(arguments)
        finally:
            sys.stdout.flush()
        return status
    except FluebookError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("this needs more memory than the PC has free")
    except OSError as error:
        if error.filename is not None:
            return _fail(f"{error.filename}: {describe(error)}")
        # Python would fail again on flushing at exit.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # The reader of a closed pipe has had enough, as `head` does.
        return 0 if _is_closed_pipe(error) else _fail(f"the output cannot be written: {describe(error)}")
    except KeyboardInterrupt:
        return 130


def _fail(message: str) -> int:
    with suppress(OSError):
        print(f"fluebook: {' '.join(message.splitlines())}", file=sys.stderr)
    return 2


def _is_closed_pipe(error: OSError) -> bool:
    as_windows_says = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or as_windows_says


def _is_file_name(word: str) -> bool:
    return not word.startswith("-") and (bool(Path(word).suffix) or Path(word).is_file())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fluebook",
        description="Calculations for air emission test methods. With no command, or only a FILE, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"Fluebook {VERSION}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").add_parser(subparsers)
    return parser


def _tolerate_any_console() -> None:
    """A windowed build has no console, and an old Windows code page has no Δ or ≤."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its local code page.
            local = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if local else None, errors="backslashreplace")
