"""Where the built ffmpeg and the real footage are."""

import argparse
import subprocess
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
WORK = BUILD / "bench"
FFMPEG = [str(BUILD / "bin/ffmpeg"), "-hide_banner", "-y"]

FORENSICS = WORK / "media/usr/share/forensics-samples/original-files"
OPENCV = WORK / "media/usr/share/doc/opencv-doc/examples/data"
SKIMAGE = WORK / "media/usr/lib/python3/dist-packages/skimage/data"
BLENDER_WORLDS = Path("/usr/share/blender/datafiles/studiolights/world")


def ffmpeg(*arguments: object, feed: bytes = b"") -> bytes:
    command = [*FFMPEG, "-nostdin", "-v", "error", *map(str, arguments)]
    return subprocess.run(command, input=feed, stdout=subprocess.PIPE, cwd=WORK, check=True).stdout


def chosen_clip() -> Path:
    parser = argparse.ArgumentParser()
    parser.add_argument("--clip", type=Path, default=FORENSICS / "movie1/VID_20191220_170832.mp4")
    clip: Path = parser.parse_args().clip
    return clip.resolve()
