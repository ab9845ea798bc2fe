"""Cuts, the subject's appearance and the refined outline. No model is needed."""

import numpy as np
from PIL import Image
from support import COCKATOO, ffmpeg, iou, photograph, with_ball

from bokeh_pick.appearance import Appearance
from bokeh_pick.refine import refine
from bokeh_pick.scenes import find_scenes

WIDE = photograph((480, 270))


def bird(frames):
    raw = ffmpeg(
        "-i",
        COCKATOO,
        "-frames:v",
        frames,
        "-s",
        "160x90",
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        "-",
    )
    return list(np.frombuffer(raw, np.uint8).reshape(-1, 90, 160, 3))


def pan(frames, speed=2):
    return [WIDE[30:120, speed * i : speed * i + 160] for i in range(frames)]


def scenes_of(frames):
    return find_scenes(lambda i: Image.fromarray(frames[i].astype(np.uint8)), len(frames), 25)


def test_motion_a_flash_and_a_partly_covered_picture_are_not_cuts():
    assert scenes_of(bird(100)) == [[range(100)]]
    frames = pan(35, speed=9)
    frames[10] = np.minimum(frames[10] * 1.3 + 30, 255)
    frames[20] = np.where(np.arange(160)[:, None] < 40, 0, frames[20])
    assert scenes_of(frames) == [[range(35)]]


def test_a_scene_continues_after_a_cutaway_and_after_black_frames():
    shot, black = pan(12), np.zeros((90, 160, 3))
    frames = shot[:4] + bird(3) + shot[4:8] + [black] * 2 + shot[8:]
    assert scenes_of(frames) == [
        [range(4), range(7, 11), range(13, 17)],
        [range(4, 7)],
        [range(11, 13)],
    ]


def test_a_dissolve_is_a_cut():
    shares = np.clip((np.arange(60) - 20) / 16, 0, 1)
    frames = [a * (1 - s) + b * s for a, b, s in zip(pan(60, 1), bird(60), shares, strict=True)]
    (first,), (second,) = scenes_of(frames)
    assert 20 <= first.stop == second.start <= 36


def test_a_subject_is_known_by_its_colours_under_any_exposure():
    def view(colour, x=60, gain=1.0):
        picture, matte = with_ball(photograph((128, 128)), x, 64, 25, colour)
        return Image.fromarray((picture * gain).astype(np.uint8)), np.float32(matte - 127)

    yellow = (230, 190, 20)
    appearance = Appearance(*view(yellow))
    assert appearance.accepts(*view(yellow, x=90))
    assert not appearance.accepts(*view((30, 40, 60)))
    assert appearance.accepts(*view(yellow, gain=0.5))


def test_a_part_that_has_one_of_the_subjects_minor_colours_is_not_the_subject():
    body, on_body = with_ball(np.full((128, 128, 3), 200), 64, 80, 40, (230, 190, 20))
    picture, on_head = with_ball(body, 64, 28, 13, (120, 80, 70))
    appearance = Appearance(Image.fromarray(picture), np.float32((on_body | on_head) - 127))
    assert not appearance.accepts(Image.fromarray(picture), np.float32(on_head - 127))


def test_a_busy_background_leaves_no_specks_beside_the_outline():
    busy = np.random.default_rng(1).choice([0, 255], (171, 171, 1), p=[0.7, 0.3])
    background = busy.repeat(3, 0).repeat(3, 1)[:512, :512].repeat(3, 2)
    picture, _ = with_ball(background, 256, 256, 100, (150, 150, 150))
    distance = np.hypot(*(np.indices((512, 512)) - 256))
    logits = np.array(Image.fromarray(np.float32(100 - distance)).resize((128, 128)))
    assert refine(logits, Image.fromarray(picture))[distance > 102].max() == 0


def test_the_outline_moves_onto_the_edge_in_the_picture():
    rows, columns = np.indices((512, 512))
    angle = np.arctan2(rows - 256, columns - 256)
    distance = np.hypot(rows - 256, columns - 256)
    truth = (distance < 100 + 2.5 * np.sin(60 * angle)) * 255  # a disc with a ragged edge
    picture = np.where(truth[..., None] > 0, (220, 60, 40), (30, 110, 60)).astype(np.uint8)
    smooth = np.asarray(Image.fromarray(np.float32(100 - distance)).resize((128, 128))).copy()
    refined = refine(smooth, Image.fromarray(picture))
    assert 1 - iou(refined, truth) < (1 - iou((distance < 100) * 255, truth)) / 2
    assert (refined[distance < 90] == 255).all()
    assert (refined[distance > 110] == 0).all()
