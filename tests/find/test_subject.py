"""Who stays sharp, and how steadily."""

import subprocess

import numpy as np

from support import FETCHED, FFMPEG, ROOT, X, Y, FindTest, overlap, scene, write_model

NEAR, BESIDE, FAR = (130, 20, 190, 170), (220, 30, 270, 168), (40, 50, 54, 95)


def detail(picture, where):
    return abs(np.diff(picture.astype(float), axis=1, prepend=0))[where].mean()


class Figures(FindTest):
    def test_those_side_by_side_stay_and_one_far_behind_goes_unless_chosen(self):
        picture, _ = scene(NEAR, BESIDE, FAR, (300, 10, 304, 14))
        self.assertGreater(overlap(self.matte(picture), scene(NEAR, BESIDE)[1]), 0.95)
        self.assertEqual(self.matte(picture)[:, :100].max(), 0)
        self.assertEqual(self.matte(picture)[:20, 290:].max(), 0)
        self.assertEqual(self.matte(picture, ":focus_x=47:focus_y=70")[70, 47], 255)

    def test_with_nobody_a_person_blurs_all_and_a_portrait_focuses_on_the_centre(self):
        picture, _ = scene()
        everywhere = self.through(picture, "bokeh=8:boost=spots", "rgb24").astype(int)
        self.assertLessEqual(abs(self.through(picture, "bokeh=8:find=person", "rgb24")
                                 - everywhere).max(), 1)
        write_model(self.folder / "own.onnx", [1, 3, 18, 32], weights=(0, 0, 1))
        picture[..., 2] = Y
        result = self.through(picture, "bokeh=16:find=portrait:depth_model=own.onnx", "rgb24")
        self.assertGreater(detail(result, abs(Y - 90) < 2), 10 * detail(result, Y < 20))

    def test_the_ground_is_sharp_at_the_feet(self):
        picture, mask = scene((130, 20, 190, 150))
        result = self.through(picture, "bokeh=12:find=portrait", "rgb24")
        self.assertIn("depth model is ground", self.log)
        beside = (X > 10) & (X < 100)
        whole = detail(picture, beside)
        self.assertGreater(detail(result, beside & (abs(Y - 150) < 2)), 0.7 * whole)
        self.assertLess(detail(result, beside & (Y < 60)), 0.05 * whole)
        self.assertTrue((result == picture)[30:140, 140:180].all())

    def test_the_outline_does_not_lag_and_a_cut_leaves_no_ghost(self):
        shots = [scene((left, 20, left + 60, 180)) for left in range(-40, 120, 16)]
        dark, mask = scene((220, 20, 280, 180), seed=2)
        dark[~mask] //= 8
        mattes = self.matte([picture for picture, _ in shots] + [dark])
        for matte, (_, truth) in zip(mattes, shots):
            self.assertGreater(overlap(matte, truth), 0.88)
        self.assertTrue((mattes[-1] == self.matte(dark)).all())

    def test_depth_does_not_pump_when_something_nearer_comes_in(self):
        write_model(self.folder / "own.onnx", [1, 3, 90, 160], weights=(0, 0, 1))
        frames = [np.dstack([X % 200, X % 200, np.where(X > 320 - 3 * k, 250, 20 + Y // 2)])
                  for k in range(20)]
        depths = self.through(frames, "bokeh=find=depth:depth_model=own.onnx:show=depth")
        self.assertLess(np.ptp(depths[:, 120, :50].mean(axis=1)), 0.03 * 255)
        self.assertGreater(depths[-1, 10, -10], 200)

    def test_the_model_sees_the_same_picture_in_any_format(self):
        picture, mask = scene(NEAR)
        hdr = ("setparams=color_trc=iec61966-2-1:color_primaries=bt709,"
               "zscale=m=2020_ncl:npl=203:t=%s,format=yuv420p10")
        for before in ("format=yuv410p", "format=yuva420p", "format=nv12", "format=rgba64",
                       "format=yuv422p", "setsar=2", "setparams=field_mode=tff",
                       hdr % "smpte2084", hdr % "arib-std-b67",
                       "setparams=color_trc=iec61966-2-1,zscale=t=linear,format=gbrpf32"):
            for transfer in ("auto", "none"):
                options = "find=person:show=matte:transfer=" + transfer
                matte = self.through(picture, f"{before},bokeh={options}")
                self.assertGreater(overlap(matte, mask), 0.93, before)
        upright = np.rot90(picture)
        self.assertGreater(overlap(self.matte(upright), np.rot90(mask)), 0.95)

    def test_a_phones_video_gives_one_result_whether_ffmpeg_turns_it_first_or_not(self):
        upright = scene(NEAR)[0]
        for turns in (1, 2, 3):
            stored = np.rot90(upright, turns)
            subprocess.run([FFMPEG, "-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24",
                            "-s", f"{stored.shape[1]}x{stored.shape[0]}", "-noautorotate",
                            "-display_rotation", str(-90 * turns), "-i", "-", "-c:v", "png",
                            self.folder / "phone.mov"], input=stored.tobytes(), check=True)
            turned, unturned = (np.frombuffer(subprocess.check_output(
                [FFMPEG, "-v", "error", flag, "-i", self.folder / "phone.mov",
                 "-vf", "bokeh=find=portrait:show=depth", "-f", "rawvideo", "-pix_fmt", "gray",
                 "-"], env=self.environment), "u1") for flag in ("-autorotate", "-noautorotate"))
            expected = self.through(upright, "bokeh=find=portrait:show=depth").astype(int)
            self.assertLess(abs(turned.reshape(expected.shape) - expected).mean(), 1)
            self.assertLess(abs(np.rot90(unturned.reshape(stored.shape[:2]), -turns)
                                - expected).mean(), 1)

    def test_any_small_size_is_taken(self):
        for height, width in ((1, 1), (2, 300), (300, 3), (17, 17)):
            picture = np.full((3, height, width, 3), (200, 30, 30))
            result = self.through(picture, "bokeh=find=portrait", "rgb24")
            self.assertLessEqual(abs(result - picture).max(), 1)

    def test_the_plug_in_finds_what_the_filter_does(self):
        picture, _ = scene(NEAR)
        self.environment["FREI0R_PATH"] = str(ROOT / "build/frei0r-1")
        done = subprocess.run(
            ["/usr/bin/ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24",
             "-s", "320x180", "-i", "-",
             "-vf", "frei0r=bokeh:0.08|0.5|0.8|0|0.5|0|0|0|0|n|0.5|0|0|n|n|y|y",
             "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
            input=picture.tobytes(), stdout=subprocess.PIPE, env=self.environment, check=True)
        expected = self.through(picture, "format=rgba,bokeh=8:find=portrait", "rgb24")
        self.assertEqual(done.stdout, expected.tobytes())

    def test_the_virtual_camera_keeps_the_person_and_hides_an_empty_room(self):
        frames = np.array([scene()[0]] * 2 + [scene(NEAR)[0]] * 3)
        source = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "320x180", "-i", "-"]
        subprocess.run([FFMPEG, "-v", "error", *source, "-c:v", "rawvideo", "-pix_fmt", "yuyv422",
                        self.folder / "camera.nut"], input=frames.tobytes(), check=True)
        subprocess.run([ROOT / "samples/virtual-camera", "camera.nut", "out.nut"], cwd=self.folder,
                       env=self.environment, stdin=subprocess.DEVNULL, check=True)
        out = subprocess.check_output([FFMPEG, "-v", "error", "-i", self.folder / "out.nut",
                                       "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
        empty, *_, last = np.frombuffer(out, "u1").reshape(frames.shape)
        inside = (abs(X - 160) < 20) & (abs(Y - 90) < 60)
        self.assertLess(detail(empty, inside), 0.1 * detail(frames[0], inside))
        self.assertGreater(detail(last, inside), 0.7 * detail(frames[-1], inside))


class RealModel(FindTest):
    def test_the_demo_shows_a_portrait(self):
        (self.folder / "rvm.onnx").symlink_to(FETCHED / "rvm_mobilenetv3_fp32.onnx")
        (self.folder / "none.txt").write_text("source none://model.onnx")
        self.environment["BOKEH_KNOWN_MODELS"] = str(self.folder)
        done = subprocess.run([ROOT / "scripts/demo", FETCHED / "astronaut.png"], check=True,
                              env=self.environment, capture_output=True, text=True)
        self.assertRegex(done.stderr, "Wrote .*portrait.png")

    def test_rvm_finds_an_astronaut_and_gives_the_same_bytes_again(self):
        raw = subprocess.check_output([FFMPEG, "-v", "error", "-i", FETCHED / "astronaut.png",
                                       "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
        frames = [np.frombuffer(raw, "u1").reshape(512, 512, 3)] * 3
        (self.folder / "rvm.onnx").symlink_to(FETCHED / "rvm_mobilenetv3_fp32.onnx")
        mattes = self.matte(frames)
        self.assertIn("matte model is rvm", self.log)
        face, suit = np.s_[:, 80:160, 195:255], np.s_[:, 280:400, 100:280]
        flag, shuttle = np.s_[:, :120, :90], np.s_[:, :200, 370:]
        self.assertGreater(min(mattes[face].min(), mattes[suit].mean()), 250)
        self.assertEqual(max(mattes[flag].max(), mattes[shuttle].max()), 0)
        self.assertLess(abs(np.diff(mattes.astype(int), axis=0)).mean(), 1)
        self.assertTrue((self.matte(frames) == mattes).all())
        self.matte(frames, ":quality=draft")
        self.assertIn("matte model is rvm", self.log)
