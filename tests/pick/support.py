"""Makes inputs with the system's ffmpeg, runs the installed bokeh-pick, and reads its results."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

BUILD = Path(__file__).resolve().parents[2] / "build"
PHOTOGRAPH = BUILD / "test-data" / "astronaut.png"
COCKATOO = BUILD / "test-data" / "cockatoo.mp4"
BOKEH_PICK = Path(sys.executable).with_name("bokeh-pick")


def ffmpeg(*words):
    command = ["ffmpeg", "-nostdin", "-v", "error", "-y", *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def ffprobe(path, entries):
    command = [
        "ffprobe",
        "-v",
        "error",
        "-select_streams",
        "V:0",
        "-show_entries",
        entries,
        "-of",
        "default=noprint_wrappers=1:nokey=1",
        f"file:{path}",
    ]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()


def pattern(path, *options, frames=5, size="160x96"):
    ffmpeg(
        "-f",
        "lavfi",
        "-i",
        f"testsrc2=size={size}:rate=25",
        *options,
        "-frames:v",
        frames,
        f"file:{path}",
    )
    return path


def read_frames(path):
    """The frames of a file in grey, as ffmpeg decodes them."""
    width, height = map(int, ffprobe(path, "stream=width,height")[:2])
    raw = ffmpeg(
        "-i", f"file:{path}", "-fps_mode", "passthrough", "-f", "rawvideo", "-pix_fmt", "gray", "-"
    )
    return np.frombuffer(raw, np.uint8).reshape(-1, height, width)


def write_frames(path, frames):
    for index, frame in enumerate(frames):
        Image.fromarray(frame).save(path.with_name(f"frame{index}.png"))
    ffmpeg(
        "-r",
        25,
        "-i",
        path.with_name("frame%d.png"),
        "-frames:v",
        len(frames),
        "-c:v",
        "ffv1",
        path,
    )
    return path


def pick(*words, env=None, **options):
    return subprocess.run(
        [BOKEH_PICK, *map(str, words)],
        capture_output=True,
        text=True,
        env={**os.environ, **(env or {})},
        check=False,
        **options,
    )


def iou(a, b):
    a, b = a > 127, b > 127
    return (a & b).sum() / max((a | b).sum(), 1)


def photograph(size):
    return np.array(Image.open(PHOTOGRAPH).convert("RGB").resize(size))


def with_ball(background, x, y, radius, colour):
    """Draws a shaded ball. Returns the picture and the ball's matte."""
    rows, columns = np.indices(background.shape[:2])
    inside = np.hypot(columns - x, rows - y) < radius
    shade = 1 - 0.2 * np.hypot(columns - x + radius / 3, rows - y + radius / 3) / radius
    picture = np.where(inside[..., None], shade[..., None] * colour, background)
    return picture.astype(np.uint8), inside * 255
