"""Gives the frames of a video in any order, without holding them in memory."""

import io
import threading
from array import array
from bisect import bisect_right
from fractions import Fraction
from itertools import pairwise
from typing import BinaryIO

from PIL import Image

from .arguments import FULL_SIZE
from .common import PickError, progress
from .picks import Pick
from .video import Video

_NO_TIMESTAMP = -(2**63)
# Times are printed to the millisecond, so they are compared with half a millisecond of tolerance.
_ROUNDING = Fraction(1, 2000)


def _faults(timestamps: "array[int]") -> int:
    return sum(later <= earlier for earlier, later in pairwise(timestamps))


def _repair(timestamps: "array[int]", start: int, step: int) -> None:
    """Makes a frame with no timestamp, or with one that jumps back, follow the frame before."""
    shift = 0
    for index, timestamp in enumerate(timestamps):
        expected = timestamps[index - 1] + step if index else start
        if timestamp == _NO_TIMESTAMP:
            timestamps[index] = expected
            continue
        if index and timestamp + shift < timestamps[index - 1]:
            shift = expected - timestamp
        timestamps[index] = timestamp + shift


class Clip:
    """Decodes a whole video once, and keeps its frames as JPEG pictures in a scratch file.

    Tracking backwards needs the frames in reverse order, and seeking is not exact in every format.
    The pictures are no larger than the model's input.
    """

    def __init__(self, video: Video, scratch: BinaryIO) -> None:
        self.video = video
        self._scratch = scratch
        self._reading = threading.Lock()  # the window and the model read on different threads
        self._offsets = array("q", [0])
        presentation, decoding = array("q"), array("q")
        usual_duration = last_duration = max(1, round(1 / (video.rate * video.time_base)))
        size = min(video.width, FULL_SIZE), min(video.height, FULL_SIZE)
        with progress("Reading", video.expected_frames, delay=3) as bar:
            for frame in video.frames():
                jpeg = io.BytesIO()
                video.upright(frame, *size).save(jpeg, "JPEG", quality=92, subsampling="4:4:4")
                self._offsets.append(self._offsets[-1] + scratch.write(jpeg.getbuffer()))
                presentation.append(_NO_TIMESTAMP if frame.pts is None else frame.pts)
                decoding.append(_NO_TIMESTAMP if frame.dts is None else frame.dts)
                last_duration = frame.duration or usual_duration
                bar.update()

        # Some containers, such as AVI, have only decoding times. ffmpeg chooses in the same way.
        self._timestamps = min(presentation, decoding, key=_faults)
        _repair(self._timestamps, round(video.start / video.time_base), usual_duration)
        self.duration = self.seconds(len(self) - 1) + last_duration * video.time_base

    def __len__(self) -> int:
        return len(self._timestamps)

    def picture(self, index: int) -> Image.Image:
        """The stored copy of a frame. It may not have the aspect ratio of the video."""
        with self._reading:
            self._scratch.seek(self._offsets[index])
            jpeg = self._scratch.read(self._offsets[index + 1] - self._offsets[index])
        return Image.open(io.BytesIO(jpeg))

    def seconds(self, index: int) -> Fraction:
        """When a frame appears, counted from the start of the file as a player does."""
        return self._timestamps[index] * self.video.time_base - self.video.start

    def has_variable_rate(self) -> bool:
        steps = {later - earlier for earlier, later in pairwise(self._timestamps)}
        return bool(steps) and (max(steps) - min(steps)) * self.video.time_base > 3 * _ROUNDING

    def frame_of(self, pick: Pick) -> int:
        """The frame that is on screen at the pick's time. The clip's very end is its last frame."""
        if len(self) == 1 and pick.seconds > self.duration:
            raise PickError(f"{pick} is past the end: the input is a single picture")
        if pick.seconds > self.duration + _ROUNDING:
            length = f"{float(self.duration):.3f} seconds long"
            raise PickError(f"{pick} is past the end of the clip, which is {length}")
        time = Fraction(str(pick.seconds)) + _ROUNDING
        return max(0, bisect_right(range(len(self)), time, key=self.seconds) - 1)
