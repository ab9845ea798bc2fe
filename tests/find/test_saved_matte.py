"""The manual's command for saving a matte gives one that is in step with its clip."""

import re
import shlex
import subprocess

import numpy as np

from support import FFMPEG, HEIGHT, ROOT, WIDTH, FindTest, scene

FRAMES = 12
SOUND = "-f lavfi -i sine=d=1.5 -c:a aac"
# Irregular times that are not multiples of any frame's duration.
UNEVEN = "settb=1/90000,setpts=(N/30+0.014*sin(2*N))/TB"


class SavedMatte(FindTest):
    def ffmpeg(self, arguments, frames=b""):
        done = subprocess.run([FFMPEG, "-v", "warning", "-y", *shlex.split(arguments)],
                              input=frames, capture_output=True, cwd=self.folder,
                              env=self.environment)
        self.log = done.stderr.decode()
        self.assertEqual(done.returncode, 0, self.log)
        return done.stdout

    def mattes(self, arguments):
        """The sound is read too, as in a real job. In MPEG-TS that changes the video's times."""
        raw = self.ffmpeg(arguments + " -fps_mode passthrough -f rawvideo -pix_fmt gray -"
                          " -map 0:a? -map 0:V -f null -")
        return np.frombuffer(raw, "u1").reshape(-1, HEIGHT, WIDTH).astype(int)

    def assert_in_step(self, times="null", sound=SOUND, clip="in.mp4"):
        frames = np.array([scene((20 + 16 * i, 20, 80 + 16 * i, 180))[0] for i in range(FRAMES)])
        self.ffmpeg(f"-f rawvideo -pix_fmt rgb24 -s {WIDTH}x{HEIGHT} -r 30000/1001 -i - {sound} "
                    f"-vf {times} -fps_mode passthrough -enc_time_base:v 1:90000 "
                    f"-c:v libx264 -pix_fmt yuv420p {clip}", frames.tobytes())
        command, = re.findall(r"^ffmpeg-bokeh (.*show=matte.*)$",
                              (ROOT / "docs/find.md").read_text().replace("\\\n", ""), re.MULTILINE)
        self.ffmpeg(command.replace("in.mp4", clip))
        found = self.mattes(f"-i {clip} -vf bokeh=find=person:show=matte")
        for pairing in ("", ":pair=frame"):
            used = self.mattes(f"-i {clip} -i matte.mkv "
                               f"-filter_complex [0:V][1:V]bokeh=map=matte:show=matte{pairing}")
            self.assertNotIn("bokeh", self.log)
            nearest = [abs(found - matte).sum(axis=(1, 2)).argmin() for matte in used]
            self.assertEqual(nearest, list(range(FRAMES)))

    def test_without_sound(self):
        self.assert_in_step(sound="")

    def test_with_aac_sound(self):
        self.assert_in_step()

    def test_when_the_video_starts_after_the_sound(self):
        for clip in ("in.mp4", "in.mkv", "in.ts"):
            with self.subTest(clip):
                self.assert_in_step("settb=1/90000,setpts=PTS+0.31/TB", clip=clip)

    def test_when_the_sound_starts_after_the_video(self):
        self.assert_in_step(sound="-itsoffset 0.11 " + SOUND)

    def test_at_a_variable_frame_rate(self):
        self.assert_in_step(UNEVEN)
        self.assert_in_step(UNEVEN + "+0.31/TB")
