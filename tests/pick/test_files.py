"""Frames are read as ffmpeg reads them, and the matte has their times. No model is needed."""

import os
import resource
import shlex
import subprocess
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile

import av
import numpy as np
import pytest
from PIL import Image
from support import BUILD, ffmpeg, ffprobe, pattern, photograph, read_frames

from bokeh_pick.clip import Clip
from bokeh_pick.commands import ffmpeg_command, quoted_for_windows
from bokeh_pick.common import PickError
from bokeh_pick.output import write_matte
from bokeh_pick.picks import Pick
from bokeh_pick.video import Video

VARIABLE = [
    "-vf",
    "settb=1/1000,setpts=N*N*17+N*9",
    "-fps_mode",
    "passthrough",
    "-enc_time_base",
    "1:1000",
]
LATE_VIDEO = ["-f", "lavfi", "-i", "sine=d=1", "-vf", "setpts=PTS+5", "-fps_mode", "passthrough"]


@contextmanager
def clip_of(path):
    with TemporaryFile() as scratch:
        yield Clip(Video(Path(path)), scratch)


def noise(clip):
    shape = len(clip), clip.video.height, clip.video.width
    return np.random.default_rng(1).integers(0, 256, shape, np.uint8)


def times_in_ffmpeg(path):
    """When each frame reaches a filter, after ffmpeg has shifted the input to start at 0."""
    lines = (
        ffmpeg(
            "-i",
            path,
            "-map",
            0,
            "-c:a",
            "pcm_s16le",
            "-fps_mode",
            "passthrough",
            "-enc_time_base:v",
            "1:1000",
            "-f",
            "framecrc",
            "-",
        )
        .decode()
        .splitlines()
    )
    return [int(line.split(",")[2]) for line in lines if line.startswith("0,")]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ntsc.mp4", ["-r", "30000/1001"]),
        ("variable.mp4", VARIABLE),
        ("variable.mkv", VARIABLE),
        ("late.mkv", LATE_VIDEO),
        ("broadcast.ts", LATE_VIDEO),
        ("sound.mov", ["-f", "lavfi", "-i", "sine=d=1"]),
        ("reordered.avi", ["-c:v", "libx264"]),
        ("raw.h264", []),
        ("deep.mov", ["-c:v", "prores"]),
        ("animation.gif", []),
    ],
)
def test_the_matte_is_lossless_and_has_the_frames_and_times_of_the_video(name, options):
    with clip_of(pattern(name, *options, frames=9)) as clip:
        mattes = noise(clip)
        write_matte(Path("matte.mkv"), False, clip, mattes)
    assert len(mattes) == len(read_frames(name))
    assert np.array_equal(read_frames("matte.mkv"), mattes)
    assert times_in_ffmpeg("matte.mkv") == pytest.approx(times_in_ffmpeg(name), abs=1)
    assert ffprobe("matte.mkv", "stream=color_range") == ["pc"]


def test_a_video_with_opus_sound_keeps_its_stored_times():
    # FFmpeg 7 starts such a file 7 ms earlier than FFmpeg 8 does, so only stored times can agree.
    pattern("in.webm", "-f", "lavfi", "-i", "sine=d=1", "-c:v", "libvpx", "-c:a", "libopus")
    with clip_of("in.webm") as clip:
        write_matte(Path("matte.mkv"), False, clip, noise(clip))
    assert ffprobe("matte.mkv", "packet=pts") == ffprobe("in.webm", "packet=pts")


def test_frames_with_the_same_time_are_all_kept():
    pattern("in.mkv", "-c:v", "ffv1", "-bsf:v", "setts=ts=trunc(N/2)*80", frames=6)
    with clip_of("in.mkv") as clip:
        write_matte(Path("matte.mkv"), False, clip, noise(clip))
    assert ffprobe("matte.mkv", "packet=pts") == ["0", "0", "80", "80", "160", "160"]


def test_a_time_picks_the_frame_that_is_on_screen():
    with clip_of(pattern("in.mkv", *VARIABLE)) as clip:  # frames at 0, 26, 86, 180 and 308 ms
        frames = [clip.frame_of(Pick("point", (0, 0), t)) for t in (0, 0.025, 0.026, 0.179, 0.31)]
    assert frames == [0, 0, 1, 2, 4]


@pytest.mark.parametrize("source", [*range(1, 9), "90", "180", "270"])
def test_pictures_and_video_are_turned_as_ffmpeg_turns_them(source):
    picture = Image.fromarray(photograph((96, 64)))
    exif = picture.getexif()
    exif[0x0112] = source if isinstance(source, int) else 1  # the orientation
    picture.save(name := "in.jpg", exif=exif)
    if isinstance(source, str):
        ffmpeg("-i", name, "flat.mp4")
        subprocess.run(
            [
                BUILD / "bin/ffmpeg",
                "-v",
                "error",
                "-display_rotation",
                source,
                "-i",
                "flat.mp4",
                "-c",
                "copy",
                name := "in.mp4",
            ],
            check=True,
        )
    subprocess.run([BUILD / "bin/ffmpeg", "-v", "error", "-i", name, "shown.png"], check=True)
    with clip_of(name) as clip, Image.open("shown.png") as shown:
        assert (clip.video.width, clip.video.height) == shown.size
        assert np.abs(np.asarray(clip.picture(0), int) - np.asarray(shown)).mean() < 6


def test_a_sequence_of_pictures_and_a_name_that_looks_like_one():
    pattern("shot%02d.png", frames=3)
    Path("shot01.png").rename("100%d.png")
    with clip_of("shot%02d.png") as sequence, clip_of("100%d.png") as picture:
        assert (len(sequence), len(picture)) == (2, 1)


def test_a_failure_while_writing_keeps_the_old_file_and_leaves_no_other():
    def interrupted(mattes):
        yield mattes[0]
        raise KeyboardInterrupt

    Path("matte.mkv").write_text("old")
    with clip_of(pattern("in.mp4")) as clip, pytest.raises(KeyboardInterrupt):
        write_matte(Path("matte.mkv"), True, clip, interrupted(noise(clip)))
    assert sorted(os.listdir()) == ["in.mp4", "matte.mkv"]
    assert Path("matte.mkv").read_text() == "old"


def test_a_full_disk_while_writing_is_named_as_the_cause():
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with clip_of(pattern("in.mp4", frames=20)) as clip:
        clip.picture(0)  # flushes the scratch file
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
        try:
            with pytest.raises((OSError, av.FFmpegError), match="File too large"):
                write_matte(Path("matte.mkv"), False, clip, noise(clip))
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert os.listdir() == ["in.mp4"]


def test_a_file_that_appears_during_the_run_is_not_overwritten():
    Path("matte.mkv").write_text("other")
    with clip_of(pattern("in.mp4")) as clip, pytest.raises(PickError, match="appeared meanwhile"):
        write_matte(Path("matte.mkv"), False, clip, noise(clip))
    assert Path("matte.mkv").read_text() == "other"
    (kept,) = Path().glob("matte-*.mkv")
    assert len(read_frames(kept)) == 5


def result_of(command):
    """Runs a printed ffmpeg command in a shell, and returns the frames of its output."""
    shell = f'ffmpeg-bokeh() {{ "$0" -v error "$@"; }}; {command}'
    subprocess.run(["bash", "-c", shell, BUILD / "bin/ffmpeg"], check=True)
    return read_frames(shlex.split(command)[-1])


@pytest.mark.parametrize(
    ("name", "options", "frames"),
    [
        ("-it's $(a) [b]: c.mkv", VARIABLE, 5),
        ("odd.mkv", ["-vf", "scale=161:97", "-c:v", "ffv1"], 5),
        ("late.mkv", LATE_VIDEO, 5),
        ("picture.jpg", [], 1),
    ],
)
def test_the_printed_command_works_in_a_shell(name, options, frames):
    with clip_of(pattern(name, *options, frames=frames)) as clip:
        write_matte(Path("-m.mkv"), False, clip, noise(clip))
        command = ffmpeg_command(clip, Path("-m.mkv"))
    assert len(result_of(command)) == frames


@pytest.mark.parametrize(
    ("name", "matte", "frames"),
    [
        ("100%d.png", "matte.png", 1),
        ("100%d.jpg", "50%d.png", 1),
        ("100%.png", "50%.png", 1),
        ("100%d.mkv", "50%d.mkv", 3),
    ],
)
def test_the_printed_command_reads_a_name_with_a_percent_sign_as_that_file(name, matte, frames):
    Path(pattern(f"plain{Path(name).suffix}", frames=frames)).rename(name)
    pattern("1001.png", frames=1, size="64x64")  # a file that the name would match as a pattern
    with clip_of(name) as clip:
        write_matte(Path(matte), False, clip, noise(clip))
        command = ffmpeg_command(clip, Path(matte))
    assert result_of(command).shape == (frames, 96, 160)


def test_the_printed_command_reads_numbered_pictures_as_a_sequence():
    with clip_of(pattern("shot%02d.png", frames=3)) as clip:
        write_matte(Path("matte.mkv"), False, clip, noise(clip))
        command = ffmpeg_command(clip, Path("matte.mkv"))
    assert len(result_of(command)) == 3


def test_a_name_in_a_command_for_windows_stays_text():
    assert quoted_for_windows(r"C:\clips\in-1.mp4") == r"C:\clips\in-1.mp4"
    assert quoted_for_windows("a&b.mp4") == '"a&b.mp4"'
    assert quoted_for_windows("%PATH%.mp4") == '""^%"PATH"^%".mp4"'
    assert quoted_for_windows(r"C:\clips\%04d.png") == r'"C:\clips\\"^%"04d.png"'
