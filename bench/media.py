"""Where the built ffmpeg and the real footage are."""

import argparse
import os
import subprocess
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"
WORK = BUILD / "bench"
CPU = ["-cpuflags", os.environ["BENCH_CPUFLAGS"]] if "BENCH_CPUFLAGS" in os.environ else []
FFMPEG = [str(BUILD / "bin/ffmpeg"), "-hide_banner", "-y", *CPU]
RELEASED = WORK / "release-1.2.0/build/bin/ffmpeg"

FORENSICS = WORK / "media/usr/share/forensics-samples/original-files"
OPENCV = WORK / "media/usr/share/doc/opencv-doc/examples/data"
SKIMAGE = WORK / "media/usr/lib/python3/dist-packages/skimage/data"
BLENDER_WORLDS = Path("/usr/share/blender/datafiles/studiolights/world")


def ffmpeg(*arguments: object, feed: bytes = b"", program: object = FFMPEG[0]) -> bytes:
    command = [str(program), *FFMPEG[1:], "-nostdin", "-v", "error", *map(str, arguments)]
    return subprocess.run(command, input=feed, stdout=subprocess.PIPE, cwd=WORK, check=True).stdout


def chosen_clip() -> Path:
    parser = argparse.ArgumentParser()
    parser.add_argument("--clip", type=Path, default=FORENSICS / "movie1/VID_20191220_170832.mp4")
    clip: Path = parser.parse_args().clip
    return clip.resolve()
