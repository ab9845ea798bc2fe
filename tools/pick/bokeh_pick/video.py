"""Decodes a video or a picture with FFmpeg's libraries, to the frames that ffmpeg itself gives."""

import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import av
from av.container import InputContainer
from av.filter import Graph
from av.sidedata.sidedata import Type as SideDataType
from av.stream import Disposition
from av.video.stream import VideoStream
from PIL import Image

from .common import PickError, first_line

# FFmpeg offers to draw any text file as a video, with these decoders.
_TEXT_DECODERS = {"ansi", "bintext", "idf", "xbin"}

# The keys are the signs of the upper left 2x2 entries of a display matrix.
_TRANSPOSITIONS = {
    (-1, 0, 0, 1): Image.Transpose.FLIP_LEFT_RIGHT,
    (1, 0, 0, -1): Image.Transpose.FLIP_TOP_BOTTOM,
    (-1, 0, 0, -1): Image.Transpose.ROTATE_180,
    (0, -1, 1, 0): Image.Transpose.ROTATE_90,
    (0, 1, -1, 0): Image.Transpose.ROTATE_270,
    (0, 1, 1, 0): Image.Transpose.TRANSPOSE,
    (0, -1, -1, 0): Image.Transpose.TRANSVERSE,
}


def _display_signs(frame: av.VideoFrame) -> tuple[int, int, int, int]:
    # Once a frame's side data has been listed, PyAV 18 frees the name of an ICC profile twice,
    # and crashes. So a filter removes the profile first.
    graph = Graph()
    source = graph.add_buffer(
        width=frame.width, height=frame.height, format=frame.format, time_base=Fraction(1)
    )
    graph.link_nodes(source, graph.add("sidedata", "delete:ICC_PROFILE"), graph.add("buffersink"))
    graph.vpush(frame)
    matrix = graph.vpull().side_data.get(SideDataType.DISPLAYMATRIX)
    if matrix is None:
        return (1, 0, 0, 1)
    a, b, _, c, d = ((n > 0) - (n < 0) for n in struct.unpack_from("=5i", bytes(matrix)))
    return (a, b, c, d)


class Video:
    """The first video stream of a file. Making one decodes only the first frame."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged = False
        self._is_sequence = not path.exists() and re.search(r"%\d*d", path.name) is not None
        if not self._is_sequence and not path.is_file():
            reason = "it is not a regular file" if path.exists() else "there is no such file"
            raise PickError(f"cannot read {str(path)!r}: {reason}")

        with self._open() as (container, stream):
            # ffmpeg and players count time from the start of the earliest stream.
            self.start = Fraction(container.start_time or 0, av.time_base)
            self.rate = stream.guessed_rate or Fraction(25)
            self.time_base = stream.time_base or 1 / self.rate
            self.expected_frames = stream.frames or None
            self.pixel_aspect = stream.sample_aspect_ratio or Fraction(1)
            # FFmpeg's image2 demuxer reads both a single picture and a numbered sequence.
            self.is_lone_picture = container.format.name == "image2" and not self._is_sequence
            first = next(self._decode(container, stream), None)
        if first is None:
            raise PickError(f"{str(path)!r} has no frame that can be decoded")

        signs = _display_signs(first)
        self._transposition = _TRANSPOSITIONS.get(signs)
        if self._transposition is None and signs != (1, 0, 0, 1):
            raise PickError(
                f"{str(path)!r} is shown turned by {first.rotation} degrees, and only quarter "
                "turns are supported. Convert it with ffmpeg first."
            )
        self._on_its_side = signs[0] == 0
        self.width, self.height = first.width, first.height
        if self._on_its_side:
            self.width, self.height = self.height, self.width
            self.pixel_aspect = 1 / self.pixel_aspect

    def frames(self) -> Iterator[av.VideoFrame]:
        """Decodes the stream from its start."""
        with self._open() as (container, stream):
            yield from self._decode(container, stream)

    def upright(self, frame: av.VideoFrame, width: int, height: int) -> Image.Image:
        """The frame in RGB, turned as it is shown, and scaled to the given size."""
        if self._on_its_side:
            width, height = height, width
        rgb = frame.to_ndarray(width=width, height=height, format="rgb24", interpolation="BICUBIC")
        picture = Image.fromarray(rgb)
        return picture if self._transposition is None else picture.transpose(self._transposition)

    @contextmanager
    def _open(self) -> Iterator[tuple[InputContainer, VideoStream]]:
        name = repr(str(self.path))
        options = {} if self._is_sequence else {"pattern_type": "none"}
        try:
            container = av.open(f"file:{self.path}", options=options, metadata_errors="ignore")
        except OSError as error:
            raise PickError(f"cannot read {name}: {first_line(error)}") from error
        except av.FFmpegError as error:
            raise PickError(f"{name} is not a video or a picture: {first_line(error)}") from error
        with container:
            for stream in container.streams.video:
                if stream.codec_context is None:
                    raise PickError(f"there is no decoder for the video in {name}")
                is_cover_art = stream.disposition & Disposition.attached_pic
                if not is_cover_art and stream.codec_context.name not in _TEXT_DECODERS:
                    yield container, stream
                    return
        raise PickError(f"{name} is not a video or a picture")

    def _decode(self, container: InputContainer, stream: VideoStream) -> Iterator[av.VideoFrame]:
        """Like ffmpeg, skips a damaged packet, and stops where the file cannot be read further."""
        try:
            for packet in container.demux(stream):
                try:
                    yield from stream.decode(packet)
                except av.FFmpegError:
                    self.damaged = True
        except av.FFmpegError:
            self.damaged = True
            yield from stream.decode(None)
