"""Memory, threads and files, when many clips or little memory make them scarce."""

import re
import subprocess
import sys
from pathlib import Path

from support import BUILD, FETCHED, FindTest, scene

PICTURE, _ = scene((120, 30, 200, 180))


class WithTheRealModel(FindTest):
    def setUp(self):
        super().setUp()
        (self.folder / "rvm.onnx").symlink_to(FETCHED / "rvm_mobilenetv3_fp32.onnx")

    def test_each_further_clip_in_an_editor_holds_under_40_mb(self):
        resident = self.host("1920", "1080", "6", "0", "0.04")
        self.assertLess((resident[-1] - resident[0]) / 5, 40)

    def test_with_little_memory_it_runs_or_says_that_memory_is_short(self):
        outcomes = set()
        for megabytes in (*range(400, 1500, 75), 8000):
            done = self.attempt(
                [PICTURE] * 2, "bokeh=find=portrait", options=["-filter_threads", "16"],
                before=["timeout", "-s", "KILL", "60", "prlimit", f"--as={megabytes << 20}"])
            log = done.stderr.decode()
            outcomes.add(done.returncode == 0)
            self.assertNotIn(done.returncode, (-9, 137), f"it hung with {megabytes} MB")
            self.assertNotIn(done.returncode, (-6, 134, -11, 139), f"a crash with {megabytes} MB")
            self.assertNotIn("damaged", log)
            # The last two are from ffmpeg itself, which may fail to load or to start a thread.
            if done.returncode != 0:
                self.assertRegex(log, "memory|failed to map segment|Resource temporarily unavail")
        self.assertEqual(outcomes, {True, False})

    def test_all_models_share_one_pool_no_larger_than_the_cores(self):
        def threads_started(filters):
            trace = ["strace", "-f", "-o", "trace", "-e", "trace=clone,clone3"]
            done = self.attempt(PICTURE, filters, options=["-filter_threads", "64"], before=trace)
            self.assertEqual(done.returncode, 0, done.stderr)
            return len(re.findall(r"clone3?\(", (self.folder / "trace").read_text()))

        cores = int(subprocess.check_output(["nproc"]))
        found = threads_started("bokeh=find=person,bokeh=find=person:matte_model=selfie")
        self.assertLessEqual(found - threads_started("bokeh,bokeh"), 2 * (cores - 1))
        self.assertEqual(found, threads_started("bokeh=find=person"))

    def test_the_plug_in_opens_a_damaged_model_once(self):
        (self.folder / "rvm.onnx").unlink()
        (self.folder / "rvm.onnx").write_bytes(b"damaged")

        def opens(*times):
            self.host("320", "180", "1", *times,
                      before=["strace", "-f", "-o", "trace", "-e", "trace=open,openat"])
            return (self.folder / "trace").read_text().count("rvm.onnx")

        self.assertGreater(opens("0"), 0)
        self.assertEqual(opens("0", "0.04", "0.08", "0.12"), opens("0"))

    def host(self, *arguments, before=()):
        program = [sys.executable, Path(__file__).with_name("frei0r_host.py")]
        printed = subprocess.check_output(
            [*before, *program, BUILD / "frei0r-1/bokeh.so", *arguments], cwd=self.folder,
            env=self.environment, stderr=subprocess.DEVNULL)
        return [float(line) for line in printed.split()]
