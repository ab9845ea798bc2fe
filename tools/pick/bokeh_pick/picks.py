"""What the user has picked: subjects, each of which is a list of points and boxes."""

import math
from dataclasses import dataclass
from typing import Literal

from .common import PickError

# These are the names of the command's options. "point" and "box" start a subject, and "add" and
# "remove" are points that correct the subject before them.
Kind = Literal["point", "box", "add", "remove"]


@dataclass(frozen=True)
class Pick:
    """A point (x, y) or a box (left, top, right, bottom), in pixels of the upright picture."""

    kind: Kind
    coordinates: tuple[float, ...]
    seconds: float = 0

    def arguments(self) -> list[str]:
        """The command-line arguments that give this pick."""
        value = ",".join(_format(number) for number in self.coordinates)
        return [f"--{self.kind}", f"{value}@{_format(self.seconds)}" if self.seconds else value]

    def __str__(self) -> str:
        return " ".join(self.arguments())


# A subject's first pick is a point or a box, and the others are its corrections.
Subject = list[Pick]


def _format(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")


def syntax_of(kind: Kind) -> str:
    return "LEFT,TOP,RIGHT,BOTTOM[@SECONDS]" if kind == "box" else "X,Y[@SECONDS]"


def parse_pick(kind: Kind, text: str) -> Pick:
    """Reads the value of --point, --box, --add or --remove."""
    place, has_time, time = text.partition("@")
    malformed = PickError(f"--{kind} takes {syntax_of(kind)} as plain numbers, not {text!r}")
    try:
        coordinates = tuple(float(number) for number in place.split(","))
        seconds = float(time) if has_time else 0.0
    except ValueError:
        raise malformed from None
    if len(coordinates) != (4 if kind == "box" else 2):
        raise malformed
    if not all(math.isfinite(number) for number in (*coordinates, seconds)):
        raise malformed

    pick = Pick(kind, coordinates, seconds)
    if seconds < 0:
        raise PickError(f"{pick} is before the start of the clip")
    if kind == "box" and (coordinates[0] >= coordinates[2] or coordinates[1] >= coordinates[3]):
        raise PickError(f"{pick} is empty: LEFT must be less than RIGHT, and TOP less than BOTTOM")
    return pick


def group_by_subject(picks: list[Pick]) -> list[Subject]:
    """Gives each correction to the point or box that comes before it on the command line."""
    subjects: list[Subject] = []
    for pick in picks:
        if pick.kind in ("point", "box"):
            subjects.append([pick])
        elif subjects:
            subjects[-1].append(pick)
        else:
            raise PickError(f"{pick} corrects a subject, so it must come after a --point or --box")
    return subjects


def check_inside(pick: Pick, width: int, height: int) -> None:
    """A point must be on a pixel. A box may reach the picture's right and bottom edges."""
    left, top = pick.coordinates[:2]
    right, bottom = pick.coordinates[-2:]
    if not (0 <= left < width and 0 <= top < height and right <= width and bottom <= height):
        where = "reaches outside" if pick.kind == "box" else "is outside"
        raise PickError(f"{pick} {where} the picture, which is {width}x{height}")
