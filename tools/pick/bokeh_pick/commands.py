"""The commands that bokeh-pick prints for the user to run, quoted for the user's shell."""

import os
import re
import shlex
from pathlib import Path

from .arguments import DEFAULT_MODEL, Arguments
from .clip import Clip
from .output import is_png
from .picks import Subject


def quoted_for_windows(word: str) -> str:
    """Quotes what cmd would read as syntax. A file's name on Windows cannot hold a double quote."""
    if re.fullmatch(r"[\w./\\:=-]+", word):
        return word
    # cmd expands %NAME% even between quotes, so each percent sign is escaped outside them. A
    # backslash before a closing quote would escape that quote, and must be doubled.
    pieces = (re.sub(r"(\\+)$", r"\1\1", piece) for piece in word.split("%"))
    return "^%".join(f'"{piece}"' for piece in pieces)


def _join(words: list[str]) -> str:
    return " ".join(map(quoted_for_windows if os.name == "nt" else shlex.quote, words))


def _file(path: Path) -> str:
    """The path in a form that ffmpeg takes neither for an option nor for a URL."""
    is_ambiguous = not path.is_absolute() and (str(path).startswith("-") or ":" in str(path))
    return os.path.join(os.curdir, path) if is_ambiguous else str(path)


def _input(path: Path, is_picture: bool) -> list[str]:
    """ffmpeg's options for one input. A percent sign in a picture's path must not be a pattern."""
    literal = ["-f", "image2", "-pattern_type", "none"] if is_picture and "%" in str(path) else []
    return [*literal, "-i", _file(path)]


def pick_command(arguments: Arguments, subjects: list[Subject]) -> str:
    """The command that makes the same matte with no window."""
    words = ["bokeh-pick", _file(arguments.input)]
    words += [word for subject in subjects for pick in subject for word in pick.arguments()]
    if arguments.model != DEFAULT_MODEL:
        words.append(f"--model={arguments.model}")
    if arguments.size is not None:
        words += ["--size", str(arguments.size)]
    if arguments.cpu:
        words.append("--cpu")
    # Pass -y, because this run will have written the matte before the user runs the command.
    return _join([*words, "-y", "-o", _file(arguments.output)])


def ffmpeg_command(clip: Clip, matte: Path) -> str:
    """The command that keeps the matte's subjects sharp, and blurs the rest of the clip."""
    video = clip.video
    graph = "[0:V][1:V]bokeh=preset=portrait:map=matte"
    if len(clip) == 1:
        options, suffix = ["-update", "1"], ".png"
    else:
        graph += ":pair=frame"
        if video.width % 2 or video.height % 2:  # which H.264 in 4:2:0 cannot store
            graph += ",crop=2*trunc(iw/2):2*trunc(ih/2):0:0"
        keep_times = ["-fps_mode", "passthrough", "-enc_time_base:v", "1:1000"]
        options, suffix = keep_times if clip.has_variable_rate() else [], ".mp4"
    result = matte.with_name(f"{video.path.stem.replace('%', '')}-bokeh{suffix}")
    inputs = _input(video.path, video.is_lone_picture) + _input(matte, is_png(matte))
    return _join(["ffmpeg-bokeh", *inputs, "-filter_complex", graph, *options, _file(result)])
