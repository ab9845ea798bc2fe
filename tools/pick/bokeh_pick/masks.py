"""Keeps one subject's masks in a scratch file, so that memory does not grow with the clip."""

from typing import BinaryIO

import numpy as np

from .common import Logits


class Masks:
    """A mask for each frame of a clip. All have the size of the first that is stored."""

    def __init__(self, scratch: BinaryIO, frames: int) -> None:
        self._scratch = scratch
        self._stored = bytearray(frames)
        self._shape: tuple[int, ...] = ()
        self._bytes = 0

    def put(self, frame: int, mask: Logits) -> None:
        record = mask.astype(np.float16).tobytes()
        self._shape, self._bytes = mask.shape, len(record)
        self._scratch.seek(frame * self._bytes)
        self._scratch.write(record)
        self._stored[frame] = True

    def get(self, frame: int) -> Logits | None:
        """The frame's mask, or None if the subject was not followed into this frame."""
        if not self._stored[frame]:
            return None
        self._scratch.seek(frame * self._bytes)
        record = self._scratch.read(self._bytes)
        return np.frombuffer(record, np.float16).reshape(self._shape).astype(np.float32)
