"""The command line."""

import argparse
import re
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from .common import PickError
from .picks import Kind, Subject, group_by_subject, parse_pick, syntax_of

DEFAULT_MODEL = "facebook/sam2.1-hiera-tiny"
FULL_SIZE = 1024  # SAM 2.1 was trained on square pictures of this size.
CPU_SIZE = 512

_PICK_HELP: dict[Kind, str] = {
    "point": "pick the subject at this pixel",
    "box": "pick the subject that fills this rectangle",
    "add": "correct the last --point or --box: this pixel is a part of that subject",
    "remove": "correct the last --point or --box: this pixel is not a part of that subject",
}


@dataclass(frozen=True)
class Arguments:
    input: Path
    output: Path
    subjects: list[Subject]
    window: bool
    overwrite: bool
    model: str
    size: int | None
    cpu: bool


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PickError(f"{message}; see bokeh-pick --help")


def _make_parser() -> _Parser:
    parser = _Parser(
        prog="bokeh-pick",
        usage=f"%(prog)s IN [--point {syntax_of('point')}]... [--box {syntax_of('box')}]... "
        "[OPTION]... -o matte.mkv",
        description="Follows the subjects that you pick through a video, and writes a matte of "
        "them for ffmpeg's bokeh filter. With no picks, it opens a window in which to click.",
        epilog="Coordinates are pixels of the upright picture, counted from its top left corner. "
        "A pick without @SECONDS is on the first frame.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("input", metavar="IN", type=Path, help="a video or a picture")
    add(
        "-o",
        "--output",
        metavar="MATTE",
        type=Path,
        required=True,
        help="the matte to write: a .mkv file, or a .png file if IN is a picture",
    )
    for kind, text in _PICK_HELP.items():
        add(
            f"--{kind}",
            dest="picks",
            action="append",
            default=[],
            metavar=syntax_of(kind),
            type=partial(parse_pick, kind),
            help=text,
        )
    add("--window", action="store_true", help="open the window even if there are picks")
    add("-y", "--overwrite", action="store_true", help="replace MATTE if it exists")
    add(
        "--model",
        default=DEFAULT_MODEL,
        metavar="NAME_OR_FOLDER",
        help="a SAM 2.1 model on the Hugging Face hub, or in a folder (default: %(default)s)",
    )
    add(
        "--size",
        type=int,
        choices=range(256, FULL_SIZE + 1, 128),
        metavar="PIXELS",
        help="the size at which the model follows subjects, from 256 to 1024 in steps of 128 "
        f"(default: {CPU_SIZE} on a CPU, {FULL_SIZE} on a GPU)",
    )
    add("--cpu", action="store_true", help="do not use a GPU")
    add("--version", action="version", version=f"%(prog)s {version('bokeh-pick')}")
    return parser


def _join_negative_values(words: list[str]) -> list[str]:
    """Turns "--point -5,3" into "--point=-5,3", which argparse would take for two options."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1].removeprefix("--") in _PICK_HELP and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def parse_arguments(words: list[str]) -> Arguments:
    given = vars(_make_parser().parse_args(_join_negative_values(words)))
    subjects = group_by_subject(given.pop("picks"))
    return Arguments(subjects=subjects, **given)
