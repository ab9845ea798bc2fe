"""The installed command, with the real model from the hub, on a few frames."""

import gc
import os
import resource
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np
import pytest
import torch
from PIL import Image, ImageGrab
from support import (
    BOKEH_PICK,
    PHOTOGRAPH,
    iou,
    pattern,
    photograph,
    pick,
    read_frames,
    with_ball,
    write_frames,
)

from bokeh_pick.arguments import DEFAULT_MODEL
from bokeh_pick.clip import Clip
from bokeh_pick.hub import locate_model
from bokeh_pick.model import Sam
from bokeh_pick.picks import Pick
from bokeh_pick.video import Video

BACKGROUND = photograph((320, 240))
GREEN, BLUE = (30, 220, 40), (40, 60, 250)


def succeed(*words):
    result = pick(*words)
    assert result.returncode == 0, result.stderr
    return result


def test_one_click_picks_a_whole_thing_in_a_photograph_with_a_model_from_a_folder():
    shutil.copytree(locate_model(DEFAULT_MODEL), "my model", symlinks=False)
    Path("matte.png").write_text("old")
    succeed(PHOTOGRAPH, "--point", "150,330", "--model", "my model", "-y", "-o", "matte.png")
    (matte,) = read_frames("matte.png")
    on_her = {"the suit": (150, 330), "a sleeve": (40, 400), "the face": (225, 120)}
    off_her = {"the flag": (40, 60), "the wall": (340, 60), "the shuttle": (410, 180)}
    assert {name for name, (x, y) in on_her.items() if matte[y, x] != 255} == set()
    assert {name for name, (x, y) in off_her.items() if matte[y, x] != 0} == set()


def test_a_subject_is_followed_both_ways_and_after_hiding_but_not_to_another_subject():
    frames, truth = zip(
        *(with_ball(BACKGROUND, 70 + 12 * i, 130, 40, GREEN) for i in range(9)), strict=True
    )
    frames = list(frames)
    frames[3] = frames[4] = BACKGROUND
    frames[7] = with_ball(BACKGROUND, 154, 130, 40, BLUE)[0]  # a cut that only swaps the subject
    frames[8] = with_ball(BACKGROUND[::-1], 166, 130, 40, GREEN)[0]  # a cut to a look-alike
    result = succeed(
        write_frames(Path("in.mkv"), frames), "--box", "54,90,134,170@0.08", "-o", "matte.mkv"
    )
    mattes = read_frames("matte.mkv")
    assert min(iou(mattes[i], truth[i]) for i in (0, 1, 2, 5, 6)) > 0.93
    assert [mattes[i].max() for i in (3, 4, 7, 8)] == [0, 0, 0, 0]
    assert "black in the shots that start at 0.320 seconds" in result.stderr
    assert "was not seen from " in result.stderr
    assert "8/8 frames, 00:00 left" in result.stderr
    assert result.stdout.startswith("ffmpeg-bokeh -i in.mkv -i matte.mkv ")


def test_two_subjects_and_a_later_correction():
    frames, greens, blues = [], [], []
    for i in range(4):
        picture, green = with_ball(BACKGROUND, 60 + 8 * i, 70, 35, GREEN)
        # From the third frame on this ball has another colour, so it is lost until it is corrected.
        picture, blue = with_ball(picture, 240, 160, 35, BLUE if i < 2 else (240, 30, 220))
        frames, greens, blues = [*frames, picture], [*greens, green], [*blues, blue]
    succeed(
        write_frames(Path("in.mkv"), frames),
        "--point",
        "60,70",
        "--point",
        "240,160",
        "--add",
        "240,160@0.12",
        "-o",
        "matte.mkv",
    )
    for matte, green, blue in zip(read_frames("matte.mkv"), greens, blues, strict=True):
        assert iou(matte, green | blue) > 0.9


def test_points_add_a_part_to_a_subject_and_remove_one():
    def covers(*picks):
        mask = model.outline(0, list(picks))
        return {name for name, (x, y) in places.items() if mask[y // 2, x // 2] > 0}

    places = {"suit": (150, 330), "face": (225, 120), "helmet": (400, 430), "flag": (40, 60)}
    with TemporaryFile() as scratch:
        model = Sam(locate_model(DEFAULT_MODEL), Clip(Video(PHOTOGRAPH), scratch), None, True)
        click = Pick("point", places["suit"])
        assert covers(click) == {"suit", "face"}
        assert covers(click, Pick("add", places["helmet"])) == {"suit", "face", "helmet"}
        assert covers(click, Pick("remove", places["face"])) == {"suit"}


def test_a_correction_that_the_model_cannot_follow_is_reported():
    contradiction = "--add", "150,330", "--remove", "150,330"
    result = succeed(PHOTOGRAPH, "--point", "150,330", *contradiction, "-o", "matte.png")
    assert result.stderr.count("warning: the model did not follow --") == 1


def test_a_follower_holds_no_more_tensors_as_the_clip_goes_on():
    def tensors():
        gc.collect()
        return sum(type(each) is torch.Tensor for each in gc.get_objects())

    picture, matte = with_ball(BACKGROUND, 160, 120, 50, GREEN)
    Image.fromarray(picture).save("in.png")
    with TemporaryFile() as scratch:
        model = Sam(locate_model(DEFAULT_MODEL), Clip(Video(Path("in.png")), scratch), 256, True)
        follower = model.follow(0, np.float32(matte - 127))
        counts = []
        for _ in range(2):
            assert all(follower.advance(0).max() > 0 for _ in range(18))
            counts.append(tensors())
    assert counts[1] == counts[0]


def test_damaged_weights_get_one_line():
    Path("model").mkdir()
    shutil.copy(locate_model(DEFAULT_MODEL) / "config.json", "model")
    Path("model/model.safetensors").write_bytes(b"cut short")
    result = pick(PHOTOGRAPH, "--point", "5,5", "--model", "model", "-o", "matte.png")
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert line.startswith("bokeh-pick: error: cannot load the model in 'model': ")


def test_a_full_disk_gets_one_line_and_leaves_nothing():
    result = pick(
        pattern("in.mp4", frames=20),
        "--point",
        "5,5",
        "-o",
        "matte.mkv",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)),
    )
    assert result.stderr == "bokeh-pick: error: cannot make 'matte.mkv': File too large\n"
    assert os.listdir() == ["in.mp4"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_nothing(number):
    command = [BOKEH_PICK, pattern("in.mp4", frames=50), "--point", "5,5", "-o", "matte.mkv"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        assert "outlining" in process.stderr.readline()
        process.send_signal(number)
        assert process.stderr.read() == "bokeh-pick: interrupted, so no matte was written\n"
    assert process.returncode == -number
    assert os.listdir() == ["in.mp4"]


@pytest.fixture
def display(monkeypatch):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1024x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        yield os.environ["DISPLAY"]
        server.terminate()


def test_the_window_shows_the_mask_and_prints_the_same_command(display):
    def xdotool(words):
        return subprocess.check_output(["xdotool", *words.split()], text=True, timeout=120)

    def colour_at(x, y):
        return ImageGrab.grab(xdisplay=display).getpixel((x, y))

    def wait_until(condition):
        while not condition():  # pytest-timeout ends a wait that is in vain
            assert process.poll() is None
            time.sleep(0.2)

    frames, truth = zip(
        *(with_ball(BACKGROUND, 70 + 60 * i, 130, 40, GREEN) for i in range(2)), strict=True
    )
    command = [BOKEH_PICK, write_frames(Path("my clip.mkv"), frames), "-o", "matte.mkv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            xdotool("search --sync --onlyvisible --name bokeh-pick: windowfocus --sync")
            # With no window manager the window is at the origin. It enlarges this clip 2.3 times.
            xdotool("key Right")
            wait_until(lambda: colour_at(340, 300)[1] > 150 > colour_at(340, 300)[0])
            xdotool("mousemove 299 299 click 1")
            wait_until(lambda: colour_at(340, 300)[2] > 100)  # the green ball is tinted blue
            xdotool("key Return")
            printed = process.communicate()[0].splitlines()
        finally:
            process.kill()
    assert process.returncode == 0
    assert shlex.split(printed[0]) == [
        "bokeh-pick",
        "my clip.mkv",
        "--point",
        "130,130@0.04",
        "-y",
        "-o",
        "matte.mkv",
    ]
    assert min(map(iou, read_frames("matte.mkv"), truth)) > 0.93
