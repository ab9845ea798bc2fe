"""Finds the cuts in a clip, so that no subject is followed into a shot of someone else.

A shot is the run of frames between two cuts. A scene is a list of shots that continue each other:
when the picture comes back as it was, after a cutaway or after something has covered the lens, the
new shot joins the earlier scene and its subjects are followed again.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from PIL import Image

Thumbnail = NDArray[np.float32]

_SIDE = 48  # of a thumbnail, in pixels
_BLOCK = 6  # the side of the blocks that are matched between two thumbnails
_REACH = 5  # how far a block may move from one frame to the next
_NOISE = 0.04  # a difference that is never significant, in standard deviations of the picture
# A block has changed if its best match still differs by this multiple of its own contrast.
_MISMATCH = 0.7
_CHANGED_SHARE = 0.5  # of the blocks with detail, for two pictures to be different shots
_REMEMBERED_SCENES = 8


def _thumbnail(picture: Image.Image) -> Thumbnail:
    """A tiny copy with its brightness and contrast normalised, so that a flash is not a cut."""
    picture.draft("RGB", (_SIDE, _SIDE))  # lets the JPEG decoder skip most of its work
    pixels = np.asarray(picture.resize((_SIDE, _SIDE), Image.Resampling.BILINEAR), np.float32)
    return (pixels - pixels.mean()) / np.float32(max(float(pixels.std()), 8))


def _block_means(values: Thumbnail) -> Thumbnail:
    """Averages [..., rows, columns, channels] over each block."""
    count = _SIDE // _BLOCK
    blocks = values.reshape(*values.shape[:-3], count, _BLOCK, count, _BLOCK * 3)
    return np.asarray(blocks.mean(axis=(-3, -1)))


def _changed_share(picture: Thumbnail, other: Thumbnail) -> float:
    """The share of the picture's detail that cannot be found near the same place in the other."""
    padded = np.pad(other, ((_REACH, _REACH), (_REACH, _REACH), (0, 0)), mode="edge")
    shifted = sliding_window_view(padded, picture.shape)[:, :, 0]
    mismatch = _block_means(np.abs(shifted - picture)).min(axis=(0, 1))

    count = _SIDE // _BLOCK
    blocks = picture.reshape(count, _BLOCK, count, _BLOCK, 3)
    contrast = np.abs(blocks - blocks.mean(axis=(1, 3), keepdims=True)).mean(axis=(1, 3, 4))
    changed = mismatch > _MISMATCH * contrast + _NOISE
    # A plain wall or a black bar that matches says nothing, as it would match in any shot.
    significant = changed | (contrast > 2 * _NOISE)
    return float(changed.sum() / max(significant.sum(), count))


def _differ(a: Thumbnail, b: Thumbnail) -> bool:
    return min(_changed_share(a, b), _changed_share(b, a)) > _CHANGED_SHARE


def _is_dissolve(before: Thumbnail, middle: Thumbnail, after: Thumbnail) -> bool:
    """Whether the middle picture is a roughly even mix of two different shots."""
    ends = np.stack([before.ravel(), after.ravel()], axis=1)
    weights = np.linalg.lstsq(ends, middle.ravel())[0]
    unexplained = np.square(middle.ravel() - ends @ weights).mean()
    return bool(weights.min() > 0.45 and unexplained < 0.1) and _differ(before, after)


def _find_cuts(picture_of: Callable[[int], Image.Image], frames: int, rate: float) -> list[int]:
    """The first frame of each shot. A dissolve counts as a cut near its middle."""
    half_second = min(max(2, round(rate / 2)), 60)
    recent: deque[Thumbnail] = deque(maxlen=2 * half_second + 1)
    cuts = [0]
    for index in range(frames):
        thumbnail = _thumbnail(picture_of(index))
        if recent and _differ(recent[-1], thumbnail):
            cuts.append(index)
            recent.clear()
        recent.append(thumbnail)
        if len(recent) == recent.maxlen and _is_dissolve(recent[0], recent[half_second], thumbnail):
            cuts.append(index - half_second)
            recent.clear()
            recent.append(thumbnail)
    return cuts


def find_scenes(
    picture_of: Callable[[int], Image.Image], frames: int, rate: float
) -> list[list[range]]:
    """Divides the frames into scenes, each of which is a list of shots."""
    cuts = _find_cuts(picture_of, frames, rate)
    scenes: list[list[range]] = []
    # The latest scenes, newest first, each with its last picture.
    latest: list[tuple[list[range], Thumbnail]] = []
    for shot in map(range, cuts, [*cuts[1:], frames]):
        first = _thumbnail(picture_of(shot[0]))
        # The newest scene has just ended at this cut, so only the others can continue.
        match = next((i for i in range(1, len(latest)) if not _differ(latest[i][1], first)), None)
        if match is None:
            scenes.append([])
        scene = scenes[-1] if match is None else latest.pop(match)[0]
        scene.append(shot)
        latest = [(scene, _thumbnail(picture_of(shot[-1]))), *latest[: _REMEMBERED_SCENES - 1]]
    return scenes
