"""Which frames each key frame decides, with a model whose masks are labels."""

from tempfile import TemporaryFile

import numpy as np

from bokeh_pick.masks import Masks
from bokeh_pick.tracking import Track, absences, follow_subjects


def mask_of(label):
    return np.where(np.arange(16).reshape(4, 4) == label, np.float32(1), np.float32(-1))


class Labeller:
    """Repeats a key frame's label, except that going forward from `lost_at` it gives label 9."""

    def __init__(self, lost_at=None):
        self.lost_at = lost_at
        self.advanced = 0

    def follow(self, start, mask):
        model = self

        class Follower:
            first_mask = mask

            def advance(self, frame):
                model.advanced += 1
                is_lost = model.lost_at is not None and start < model.lost_at <= frame
                return mask_of(9) if is_lost else mask

        return Follower()


def labels(model, keys, scenes):
    frames = max(shot.stop for scene in scenes for shot in scene)
    with TemporaryFile() as scratch:
        track = Track({frame: mask_of(n) for frame, n in keys.items()}, Masks(scratch, frames))
        follow_subjects(model, [track], scenes)
        masks = [track.masks.get(frame) for frame in range(frames)]
    return "".join("-" if mask is None else str(mask.argmax()) for mask in masks)


def test_a_subject_is_followed_both_ways_through_its_scene_only():
    scenes = [[range(2)], [range(2, 6), range(8, 10)], [range(6, 8)]]
    model = Labeller()
    assert labels(model, {4: 1}, scenes) == "--1111--11"
    assert model.advanced == 5


def test_a_correction_mends_the_frames_before_it_and_stops_where_they_were_right():
    assert labels(Labeller(lost_at=5), {0: 1}, [[range(10)]]) == "1111199999"
    model = Labeller(lost_at=5)
    assert labels(model, {0: 1, 7: 1}, [[range(10)]]) == "1111111111"
    assert model.advanced == 8 + 3


def test_a_correction_can_pick_the_subject_up_in_another_scene():
    assert (
        labels(Labeller(), {0: 1, 7: 2}, [[range(3)], [range(3, 6)], [range(6, 9)]]) == "111---222"
    )


def test_a_correction_mends_frames_beyond_one_on_which_the_subject_is_hidden():
    class Loser(Labeller):
        def follow(self, start, mask):
            follower = super().follow(start, mask)
            hidden = range(3, 10) if start == 0 else [6]
            follower.advance = lambda frame: mask_of(-1) if frame in hidden else mask
            return follower

    assert labels(Loser(), {0: 1, 8: 1}, [[range(10)]]) == "1111110111"  # 0 is an empty mask


def test_a_correction_that_loses_the_subject_going_back_blanks_no_good_frame():
    class Loser(Labeller):
        def follow(self, start, mask):
            follower = super().follow(start, mask)
            seen = range(8) if start == 0 else range(8, 10)
            follower.advance = lambda frame: mask if frame in seen else mask_of(-1)
            return follower

    assert labels(Loser(), {0: 1, 9: 1}, [[range(10)]]) == "1111111111"


def test_absences_are_the_followed_frames_with_an_empty_mask():
    with TemporaryFile() as scratch:
        track = Track({}, Masks(scratch, 8))
        for frame, label in enumerate([1, -1, -1, 1, -1]):
            track.masks.put(frame, mask_of(label))
        assert absences(track, 8) == [range(1, 3), range(4, 5)]
