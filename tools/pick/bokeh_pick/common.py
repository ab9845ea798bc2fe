"""The types, the error and the progress bar that all modules share."""

import sys
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

# The model's answer for one frame: a square array that covers the whole picture, whatever the
# picture's shape. Values above 0 are inside the subject, and the outline is where they cross 0.
Logits = NDArray[np.float32]


class PickError(Exception):
    """A problem that the user can mend. Its text is shown as one line, with no traceback."""


def tell(message: str) -> None:
    """Prints a message on standard error, which leaves standard output for commands."""
    tqdm.write(f"bokeh-pick: {message}", file=sys.stderr)


def first_line(error: BaseException) -> str:
    """Shortens a library's error to something that fits in a one-line message."""
    text = getattr(error, "strerror", None) or str(error).strip() or type(error).__name__
    return text.splitlines()[0]


def progress(action: str, frames: int | None, delay: float = 0) -> "tqdm[NoReturn]":
    """A progress bar with the time left, which stays hidden for the first `delay` seconds."""
    return tqdm(
        desc=action,
        total=frames,
        unit="frame",
        delay=delay,
        mininterval=0.2 if sys.stderr.isatty() else 10,
        bar_format="{l_bar}{bar}| {n}/{total} frames, {remaining} left" if frames else None,
    )
