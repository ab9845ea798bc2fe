"""The formats that samples/virtual-camera asks for and gives."""

import subprocess

import numpy as np

from support import FFMPEG, HEIGHT, ROOT, WIDTH, FindTest, X

# Stands in for ffmpeg with a camera: it lists formats as the v4l2 input does, or prints its
# arguments.
CAMERA = """#!/bin/sh
case "$*" in
  *-list_formats*) echo "[video4linux2,v4l2 @ 0x1] $FORMAT : 640x480 1280x720" >&2 && exit 1 ;;
  *) echo "$*" ;;
esac
"""


class VirtualCamera(FindTest):
    def sample(self, *arguments, **variables):
        return subprocess.check_output(
            [ROOT / "samples/virtual-camera", *arguments], cwd=self.folder, text=True,
            env=dict(self.environment, **variables), stdin=subprocess.DEVNULL)

    def test_it_gives_limited_range_from_a_camera_of_either_range(self):
        black_and_white = np.where(X < WIDTH // 2, 0, 255).astype("u1").repeat(3)
        for codec, layout, name in (("mjpeg", "yuvj422p", "full.avi"),
                                    ("mjpeg", "yuvj420p", "full-420.avi"),
                                    ("rawvideo", "yuyv422", "limited.nut")):
            subprocess.run([FFMPEG, "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24",
                            "-s", f"{WIDTH}x{HEIGHT}", "-i", "-", "-c:v", codec, "-pix_fmt", layout,
                            self.folder / name], input=black_and_white.tobytes(), check=True)
            # Like the v4l2 output, a .yuv file holds the samples and no range.
            self.sample(name, name + ".yuv")
            samples = np.fromfile(self.folder / (name + ".yuv"), "u1")
            self.assertEqual(samples.size, WIDTH * HEIGHT * 3 // 2)
            row = samples[:WIDTH].tolist()
            self.assertEqual((row[20], row[-20]), (16, 235), name)

    def test_it_asks_for_mjpeg_only_if_the_camera_has_it(self):
        stand_in = self.folder / "ffmpeg"
        stand_in.write_text(CAMERA)
        stand_in.chmod(0o755)
        for listed, asked in (("Compressed:       mjpeg :          Motion-JPEG",
                               " -input_format mjpeg"),
                              ("Compressed:        h264 :                H.264", "")):
            command = self.sample("/dev/null", "out.nut", FFMPEG=str(stand_in), FORMAT=listed)
            self.assertIn(f"-f v4l2 -video_size 1280x720{asked} -i /dev/null", command)
