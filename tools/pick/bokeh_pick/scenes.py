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
_NOISE = 2.0  # a difference that is never significant, in 8-bit codes
# A block has changed if its best match still differs by this multiple of its own contrast.
_MISMATCH = 0.7
# Two pictures are different shots if more than this share of their detailed blocks has changed.
_CHANGED_SHARE = 0.5
_FEWEST_BLOCKS = 8  # a picture with less detail is judged as if it had this many detailed blocks
_REMEMBERED_SCENES = 8


def _thumbnail(picture: Image.Image) -> Thumbnail:
    picture.draft("RGB", (_SIDE, _SIDE))  # lets the JPEG decoder skip most of its work
    return np.asarray(picture.resize((_SIDE, _SIDE), Image.Resampling.BILINEAR), np.float32)


def _blocks(values: Thumbnail) -> Thumbnail:
    """Reshapes [..., y, x, channel] to [..., block's row, y, block's column, x, channel]."""
    count = _SIDE // _BLOCK
    return values.reshape(*values.shape[:-3], count, _BLOCK, count, _BLOCK, 3)


def _contrasts(picture: Thumbnail) -> Thumbnail:
    """Each block's mean absolute difference from its own mean colour."""
    blocks = _blocks(picture)
    return np.asarray(np.abs(blocks - blocks.mean((1, 3), keepdims=True)).mean((1, 3, 4)))


def _changed_share(picture: Thumbnail, other: Thumbnail) -> float:
    """The share of the picture's detail that cannot be found near the same place in the other."""
    padded = np.pad(other, ((_REACH, _REACH), (_REACH, _REACH), (0, 0)), mode="edge")
    shifted = sliding_window_view(padded, picture.shape)[:, :, 0]
    mismatch = _blocks(np.abs(shifted - picture)).mean((-4, -2, -1)).min((0, 1))
    contrast = _contrasts(picture)
    changed = mismatch > _MISMATCH * contrast + _NOISE
    # A plain wall or a black bar that matches says nothing, as it would match in any shot.
    significant = changed | (contrast > 2 * _NOISE)
    return float(changed.sum() / max(significant.sum(), _FEWEST_BLOCKS))


def _exposed_like(picture: Thumbnail, other: Thumbnail) -> Thumbnail:
    """The picture with the other's brightness and contrast, as far as a flash could change them."""
    gain = np.clip((other.std() + _NOISE) / (picture.std() + _NOISE), 1 / 3, 3)
    return np.asarray((picture - picture.mean()) * gain + other.mean())


def _differ(a: Thumbnail, b: Thumbnail) -> bool:
    """Whether neither motion nor a change of exposure turns one picture into the other."""
    pairs = (a, b), (b, a), (a, _exposed_like(b, a)), (b, _exposed_like(a, b))
    return all(_changed_share(*pair) > _CHANGED_SHARE for pair in pairs)


def _is_dissolve(before: Thumbnail, middle: Thumbnail, after: Thumbnail) -> bool:
    """Whether the middle picture is a roughly even mix of two different shots."""
    # Only the blocks' mean colours are compared, because both shots go on moving.
    start, mix, end = (_blocks(each).mean((1, 3)) for each in (before, middle, after))
    is_between = np.square(mix - (start + end) / 2).sum() < 0.07 * np.square(end - start).sum()
    # A pan also passes between its ends, but it does not lose contrast on the way.
    contrast_of_ends = (_contrasts(before).mean() + _contrasts(after).mean()) / 2
    is_flatter = _contrasts(middle).mean() < 0.95 * contrast_of_ends
    return bool(is_between and is_flatter) and _differ(before, after)


def _find_cuts(picture_of: Callable[[int], Image.Image], frames: int, rate: float) -> list[int]:
    """The first frame of each shot. A dissolve counts as a cut near its middle."""
    # A dissolve is looked for over half a second and over a whole one, for short and long ones.
    half_spans = [min(max(2, round(rate * seconds)), 60) for seconds in (0.25, 0.5)]
    recent: deque[Thumbnail] = deque(maxlen=2 * half_spans[-1])  # of the current shot
    cuts = [0]
    for index in range(frames):
        thumbnail = _thumbnail(picture_of(index))
        if recent and _differ(recent[-1], thumbnail):
            cuts.append(index)
            recent.clear()
        for half in half_spans:
            span = 2 * half
            if len(recent) >= span and _is_dissolve(recent[-span], recent[-half], thumbnail):
                cuts.append(index - half)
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
