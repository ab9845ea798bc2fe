"""Runs the commands of the tutorial and the troubleshooting page, in order, as a reader would."""

import re
import shlex
import subprocess
from collections.abc import Iterator

import numpy as np

from support import FFMPEG, HEIGHT, ROOT, WIDTH, FindTest, scene

# The pages seek to 1 second, so the clip must be longer than that.
FRAMES, RATE = 6, 4
# The pages' coordinates must lie inside the picture.
SIZE = "640x512"

# These commands install something or use the network, so they are not run.
LEFT_OUT = ("scripts/build ", "pipx install ", "bokeh-models fetch")

# bokeh-pick needs PyTorch and a large model. This stand-in writes a white box to the file that the
# last argument names, with one frame for each frame of the input.
PICK = """#!/bin/bash
exec ffmpeg-bokeh -v error -y -i "$1" -an -fps_mode passthrough \\
  -vf drawbox=color=black:t=fill,drawbox=280:342:200:150:white:t=fill,format=gray "${@: -1}"
"""

# The page's command that converts HDR to SDR is only for a clip that is tagged as HDR.
HDR_TAGS = "setparams=color_trc=arib-std-b67:color_primaries=bt2020:colorspace=bt2020nc:range=tv"


def commands(page: str) -> Iterator[str]:
    """Yields each command of the page's sh blocks. A command may be several lines long."""
    for block in re.findall(r"^ *```sh\n(.*?)^ *```", page, re.MULTILINE | re.DOTALL):
        # A command goes on for as long as its lines are indented, or close a loop.
        yield from re.split(r"\n(?! |done$)", block.strip())


class Manual(FindTest):
    def setUp(self) -> None:
        super().setUp()
        programs = self.folder / "bin"
        programs.mkdir()
        (programs / "ffmpeg-bokeh").symlink_to(FFMPEG)
        (programs / "bokeh-models").symlink_to(ROOT / "build/bin/bokeh-models")
        (programs / "bokeh-pick").write_text(PICK)
        (programs / "bokeh-pick").chmod(0o755)
        self.environment["PATH"] = f"{programs}:{self.environment['PATH']}"

        frames = [scene((70 + 4 * i, 20, 190 + 4 * i, HEIGHT))[0] for i in range(FRAMES)]
        self.shell(f"ffmpeg-bokeh -f rawvideo -pix_fmt rgb24 -s {WIDTH}x{HEIGHT} -r {RATE} -i - "
                   f"-f lavfi -i sine=d={FRAMES / RATE} -s {SIZE} -pix_fmt yuv420p in.mp4",
                   np.array(frames, "u1").tobytes())

    def shell(self, command: str, data: bytes = b"") -> None:
        done = subprocess.run(["bash", "-ec", command], input=data, capture_output=True,
                              cwd=self.folder, env=self.environment)
        log = f"{command}\n{done.stderr.decode()}"
        self.assertEqual(done.returncode, 0, log)
        # ffmpeg reports success in both of these cases.
        for failure in ("Output file is empty", "already exists"):
            self.assertFalse(failure in log, log)

    def follow(self, name: str) -> None:
        page = (ROOT / "docs" / name).read_text()
        calls = 0
        for command in commands(page):
            if command.startswith(LEFT_OUT):
                continue
            if "tonemap" in command:
                self.shell(f"ffmpeg-bokeh -y -i in.mp4 -vf {HDR_TAGS} -pix_fmt yuv420p10 hdr.mp4")
                command = command.replace("in.mp4", "hdr.mp4")
            self.shell(command)
            calls += shlex.split(command).count("ffmpeg-bokeh")
        self.assertGreater(calls, 0)
        self.assertEqual(calls, len(re.findall(r"^ *ffmpeg-bokeh ", page, re.MULTILINE)),
                         "a command is outside an sh block, so it was not run")

    def test_the_tutorial(self) -> None:
        self.follow("tutorial.md")

    def test_troubleshooting(self) -> None:
        # The page takes for granted that the reader has saved these maps.
        for view in ("matte", "depth"):
            self.shell(f"ffmpeg-bokeh -i in.mp4 -vf bokeh=preset=portrait:show={view} "
                       f"-an -c:v ffv1 {view}.mkv")
        self.follow("troubleshooting.md")
