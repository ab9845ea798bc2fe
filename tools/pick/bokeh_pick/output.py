"""Writes the matte, so that its file appears only when it is complete."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from av.container import OutputContainer
from av.video.reformatter import ColorRange
from numpy.typing import NDArray
from PIL import Image

from .clip import Clip
from .common import PickError

_MILLISECOND = Fraction(1, 1000)  # Matroska's unit of time


def is_png(path: Path) -> bool:
    return path.suffix.lower() == ".png"


def check_output(path: Path, source: Path, overwrite: bool) -> None:
    """Refuses, before any slow work, a name that the matte cannot or must not have."""
    name = repr(str(path))
    if path.suffix.lower() not in (".mkv", ".png"):
        raise PickError(f"{name} must end in .mkv, or in .png for a single picture")
    if not path.parent.is_dir():
        raise PickError(f"cannot write {name}: there is no folder {str(path.parent)!r}")
    if path.is_dir():
        raise PickError(f"cannot write {name}: it is a folder")
    if path.exists() and source.exists() and path.samefile(source):
        raise PickError(f"{name} is the input, so the matte needs another name")
    if os.path.lexists(path) and not overwrite:
        raise PickError(f"{name} exists. Give another name, or -y to replace it.")


@contextmanager
def _whole_file(path: Path, overwrite: bool) -> Iterator[Path]:
    """Names a hidden file beside `path`, and renames that file to `path` if the block succeeds."""
    token = secrets.token_hex(4)
    partial = path.with_name(f".bokeh-pick-{token}.part")
    try:
        yield partial
        with partial.open("r+b") as file:
            os.fsync(file.fileno())  # some file systems report a full disk only now
        if os.path.lexists(path) and not overwrite:
            kept = partial.rename(path.with_stem(f"{path.stem}-{token}"))
            raise PickError(f"{str(path)!r} appeared meanwhile, so the matte is in {str(kept)!r}")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _mark_start(container: OutputContainer, time: int) -> None:
    """Adds a millisecond of silence at the given time.

    ffmpeg shifts each input so that its earliest stream starts at 0. If the source's sound starts
    before its video, the matte needs a stream that starts then too, or it would be shifted further.
    """
    stream = container.add_stream("pcm_s16le", rate=8000, layout="mono")
    silence = av.AudioFrame.from_ndarray(np.zeros((1, 8), np.int16), layout="mono")
    silence.sample_rate, silence.time_base, silence.pts = 8000, _MILLISECOND, time
    container.mux(stream.encode(silence))


def _write_video(path: Path, clip: Clip, mattes: Iterable[NDArray[np.uint8]]) -> None:
    video = clip.video
    start = max(video.start, Fraction(0))  # Matroska cannot store a negative time

    def timestamp(seconds: Fraction) -> int:
        return max(0, int((start + seconds) / _MILLISECOND + Fraction(1, 2)))

    # FFmpeg opens the file itself. Through a Python file, it would lose the cause of a failure.
    options = {"fflags": "+bitexact"}  # no random identifiers, so equal mattes make equal files
    with av.open(f"file:{path}", "w", "matroska", container_options=options) as container:
        stream = container.add_stream("ffv1", video.rate, {"g": "1"}, time_base=_MILLISECOND)
        stream.width, stream.height, stream.pix_fmt = video.width, video.height, "gray"
        stream.codec_context.color_range = ColorRange.JPEG
        if timestamp(clip.seconds(0)) > timestamp(Fraction(0)):
            _mark_start(container, timestamp(Fraction(0)))
        for index, matte in enumerate(mattes):
            frame = av.VideoFrame.from_ndarray(matte, "gray")
            frame.color_range = ColorRange.JPEG
            # The encoder refuses the repeated times that some sources have, so it only gets the
            # frame's number. FFV1 gives each frame's packet at once.
            frame.time_base, frame.pts = _MILLISECOND, index
            (packet,) = stream.encode(frame)
            begin = timestamp(clip.seconds(index))
            end = timestamp(clip.seconds(index + 1) if index + 1 < len(clip) else clip.duration)
            packet.pts, packet.dts, packet.duration = begin, begin, end - begin
            container.mux(packet)


def write_matte(
    path: Path, overwrite: bool, clip: Clip, mattes: Iterable[NDArray[np.uint8]]
) -> None:
    """Writes one matte for each frame of the clip, losslessly, and at that frame's time."""
    with _whole_file(path, overwrite) as partial:
        if is_png(path):
            (matte,) = mattes
            Image.fromarray(matte).save(partial, "PNG")
        else:
            _write_video(partial, clip, mattes)
