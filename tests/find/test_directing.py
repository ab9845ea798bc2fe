"""Presets in the filter, and the plug-in's and the samples' ways of choosing a subject."""

import re
import subprocess

import numpy as np

from support import BUILD, FFMPEG, HEIGHT, ROOT, WIDTH, FindTest, scene

LEFT, RIGHT = (40, 30, 100, 180), (220, 30, 280, 180)


def inside(picture, box, margin=6):
    left, top, right, bottom = box
    return picture[top + margin:bottom - margin, left + margin:right - margin].astype(int)


class Presets(FindTest):
    def test_the_log_prints_options_that_give_the_same_bytes(self):
        frames = [scene(LEFT)[0]] * 2
        for preset in ("portrait", "call", "defocus"):
            result = self.through(frames, f"bokeh=preset={preset}", "rgb24")
            options, = re.findall("the preset stands for (.*)", self.log)
            self.assertTrue((result != frames).any())
            self.assertTrue((self.through(frames, f"bokeh={options}", "rgb24") == result).all())

    def test_a_given_option_wins_even_with_its_default_value(self):
        frames = [scene(LEFT)[0]]
        plain = self.through(frames, "bokeh")
        given = "r=16:find=none:quality=normal:highlight=auto:boost=auto:threshold=0.8"
        for preset in ("portrait", "call", "defocus"):
            for options in (f"preset={preset}:{given}", f"{given}:preset={preset}"):
                self.assertTrue((self.through(frames, f"bokeh={options}") == plain).all(), options)

    def test_a_command_picks_another_person(self):
        picture = scene(LEFT, RIGHT)[0]
        result = self.through([picture] * 12, "sendcmd='0.35 bokeh focus_x 250',"
                              "bokeh=preset=portrait:focus_x=70", "rgb24")
        for frame, sharp, blurred in ((result[2], LEFT, RIGHT), (result[-1], RIGHT, LEFT)):
            self.assertTrue((inside(frame, sharp) == inside(picture, sharp)).all())
            self.assertGreater(abs(inside(frame, blurred) - inside(picture, blurred)).mean(), 3)


class PlugIn(FindTest):
    def through_plug_in(self, picture, track, keep_empty):
        self.environment["FREI0R_PATH"] = str(BUILD / "frei0r-1")
        values = f"0.08|0|0.8|0|0.5|0|0|0|0|n|0.5|0|0|n|n|y|n|{track}|0.2|0.5|{keep_empty}"
        done = subprocess.run(
            ["/usr/bin/ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
             f"{WIDTH}x{HEIGHT}", "-i", "-", "-vf", f"frei0r=bokeh:{values}", "-f", "rawvideo",
             "-pix_fmt", "rgb24", "-"],
            input=picture.astype("u1").tobytes(), stdout=subprocess.PIPE, env=self.environment,
            check=True)
        return np.frombuffer(done.stdout, "u1").reshape(picture.shape)

    def test_its_focus_point_picks_one_person(self):
        picture = scene(LEFT, RIGHT)[0]
        for track, is_right_sharp in (("n", True), ("y", False)):
            same = self.through_plug_in(picture, track, "n") == picture
            self.assertTrue(inside(same, LEFT).all())
            self.assertEqual(inside(same, RIGHT).all(), is_right_sharp)

    def test_it_can_keep_an_empty_frame(self):
        picture = scene()[0]
        for keep_empty in "ny":
            same = self.through_plug_in(picture, "n", keep_empty) == picture
            self.assertEqual(same.all(), keep_empty == "y")


class Samples(FindTest):
    def sample(self, name, *arguments):
        """The luma of the last frame before and after. The input is three frames of one person."""
        def luma(path):
            raw = subprocess.check_output([FFMPEG, "-v", "error", "-i", path, "-vf",
                                           "extractplanes=y", "-f", "rawvideo", "-"],
                                          cwd=self.folder)
            return np.frombuffer(raw, "u1").reshape(3, HEIGHT, WIDTH)[-1]

        subprocess.run([FFMPEG, "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
                        f"{WIDTH}x{HEIGHT}", "-i", "-", "-vf", "scale=out_color_matrix=bt709",
                        "-colorspace", "bt709", "-pix_fmt", "yuv420p", "-c:v", "ffv1", "in.mkv"],
                       input=np.array([scene(LEFT)[0]] * 3, "u1").tobytes(), cwd=self.folder,
                       check=True)
        subprocess.run([ROOT / "samples" / name, "in.mkv", *arguments], cwd=self.folder,
                       env=self.environment, stdin=subprocess.DEVNULL, check=True)
        return luma("in.mkv"), luma("out.y4m")

    def test_keep_caption(self):
        before, after = self.sample("keep-caption", "out.y4m", "50", "60", "40", "30")
        caption, wall = (160, 108, 288, 162), (160, 0, 320, 90)
        for box, is_sharp in ((LEFT, True), (caption, True), (wall, False)):
            self.assertEqual((inside(before, box) == inside(after, box)).all(), is_sharp)

    def test_replace_background(self):
        (self.folder / "white.pgm").write_bytes(b"P5 4 9 255\n" + b"\xff" * 36)
        before, after = self.sample("replace-background", "white.pgm", "out.y4m")
        self.assertLess(abs(inside(before, LEFT) - inside(after, LEFT)).mean(), 1.5)
        self.assertGreater(inside(after, (120, 0, 320, 180)).min(), 230)
