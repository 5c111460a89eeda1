"""How long operations report progress and learn that they should stop."""

from collections.abc import Callable

# Called with the share done (0 to 1) and what is under way. It raises Cancelled to stop the work.
Progress = Callable[[float, str], None]


def no_progress(share: float, doing: str) -> None:
    """For callers that neither show progress nor cancel."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, doing: progress(start + share * (end - start), doing)
