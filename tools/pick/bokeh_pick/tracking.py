"""Follows each subject through its scene, forwards and backwards from the frames with picks.

A frame on which a subject has picks is one of its key frames. The forward sweep follows the subject
from each key frame to the next, or to the end of the scene. The backward sweep follows it from its
first key frame to the start of the scene. It also goes back from each later key frame, to mend the
frames before a correction, until it agrees with the forward sweep. Each sweep moves all subjects
together, because they can then share the model's encoding of each frame.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Protocol

from .common import Logits, PickError, progress
from .masks import Masks
from .picks import Pick, Subject

_AGREEMENT = 0.9  # the intersection over union at which two masks count as the same


class Follower(Protocol):
    first_mask: Logits

    def advance(self, frame: int) -> Logits: ...


class Model(Protocol):
    """The methods of model.Sam that this module calls. The tests supply them with no model."""

    def outline(self, frame: int, picks: list[Pick]) -> Logits: ...
    def follow(self, frame: int, mask: Logits) -> Follower: ...
    def correct(self, picked_frame: int, mask: Logits, frame: int, picks: list[Pick]) -> Logits: ...


@dataclass(frozen=True)
class Track:
    """One subject: its masks on its key frames, and the store for its masks on all frames."""

    keys: dict[int, Logits]
    masks: Masks


def key_masks(model: Model, subject: Subject, frame_of: Callable[[Pick], int]) -> dict[int, Logits]:
    """The subject's mask on each frame that has one of its picks."""
    picks_on: dict[int, list[Pick]] = {}
    for pick in subject:
        picks_on.setdefault(frame_of(pick), []).append(pick)
    picked_frame = frame_of(subject[0])
    picked_mask = model.outline(picked_frame, picks_on.pop(picked_frame))
    if not (picked_mask > 0).any():
        raise PickError(f"the model finds nothing at {subject[0]}")
    corrected = {
        frame: model.correct(picked_frame, picked_mask, frame, picks)
        for frame, picks in picks_on.items()
    }
    return {picked_frame: picked_mask, **corrected}


def _update(track: Track, frame: int, mask: Logits) -> bool:
    """Stores a follower's mask unless the frame has a better one. Returns whether to follow on.

    Only the backward sweep from a correction finds masks already there, from the forward sweep.
    """
    forward = track.masks.get(frame)
    if forward is not None and (forward > 0).any():
        if not (mask > 0).any():
            # It is the backward sweep that has lost the subject, so the forward mask stays. Frames
            # before this one may still need mending while the correction is their nearest key.
            return min(track.keys, key=lambda key: abs(key - frame)) > frame
        both, either = (forward > 0) & (mask > 0), (forward > 0) | (mask > 0)
        if both.sum() >= _AGREEMENT * either.sum():
            return False
    track.masks.put(frame, mask)
    return True


def _sweep(
    model: Model, tracks: Sequence[Track], frames: Iterable[int], done: Callable[[], object]
) -> None:
    """Follows the tracks over frames of one scene. Calls `done` when a frame first gets a mask."""
    followers: dict[int, Follower] = {}  # by the number of the track
    for frame in frames:
        was_covered = any(track.masks.get(frame) is not None for track in tracks)
        for number, track in enumerate(tracks):
            if frame in track.keys:
                followers.pop(number, None)
                if (track.keys[frame] > 0).any():
                    followers[number] = model.follow(frame, track.keys[frame])
                    track.masks.put(frame, followers[number].first_mask)
            elif number in followers and not _update(
                track, frame, followers[number].advance(frame)
            ):
                del followers[number]
        if not was_covered and followers:
            done()


def follow_subjects(model: Model, tracks: Sequence[Track], scenes: list[list[range]]) -> None:
    """Fills each track's masks, in the scenes that have one of its key frames."""
    keys = {frame for track in tracks for frame in track.keys}
    picked = [scene for scene in scenes if any(key in shot for shot in scene for key in keys)]
    with progress("Following", sum(len(shot) for scene in picked for shot in scene)) as bar:
        for scene in picked:
            _sweep(model, tracks, (i for shot in scene for i in shot), bar.update)
            _sweep(model, tracks, (i for shot in scene[::-1] for i in shot[::-1]), bar.update)


def absences(track: Track, frames: int) -> list[range]:
    """The runs of frames through which the subject was followed, but in which it was not seen."""

    def is_absent(frame: int) -> bool:
        mask = track.masks.get(frame)
        return mask is not None and not (mask > 0).any()

    runs = (list(run) for absent, run in groupby(range(frames), is_absent) if absent)
    return [range(run[0], run[-1] + 1) for run in runs]
