"""What scripts/demo says and makes when the models cannot be fetched."""

import socket
import subprocess

from support import BUILD, FETCHED, ROOT, FindTest


class Demo(FindTest):
    def setUp(self):
        """Makes a checkout that uses the built programs, but has its own logs and results."""
        super().setUp()
        self.checkout = self.folder / "checkout"
        for name in ("scripts", "build", "known"):
            (self.checkout / name).mkdir(parents=True)
        for name in ("scripts/demo", "scripts/lib"):
            (self.checkout / name).symlink_to(ROOT / name)
        (self.checkout / "build/bin").symlink_to(BUILD / "bin")
        (self.checkout / "scripts/build").write_text("#!/bin/sh\n")
        (self.checkout / "scripts/build").chmod(0o755)
        self.portrait = self.checkout / "build/demo/portrait.png"

        # A port that is bound but not listening refuses every connection.
        closed = socket.socket()
        self.addCleanup(closed.close)
        closed.bind(("127.0.0.1", 0))
        (self.checkout / "known/rvm.txt").write_text(
            f"source http://127.0.0.1:{closed.getsockname()[1]}/rvm.onnx\nsha256 {'0' * 64}\n")
        self.environment.update(BOKEH_KNOWN_MODELS=str(self.checkout / "known"),
                                no_proxy="127.0.0.1")

    def demo(self):
        """Returns the lines that the demo prints after it has begun to fetch the models."""
        done = subprocess.run([self.checkout / "scripts/demo", FETCHED / "astronaut.png"],
                              env=self.environment, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout.split("Fetching the models")[1].splitlines()[1:]

    def test_without_a_model_it_says_so_in_two_lines_and_logs_the_details(self):
        (self.folder / "selfie.onnx").rename(self.folder / "depth-anything.onnx")
        lines = self.demo()
        log = self.checkout / "build/logs/models.log"
        self.assertEqual(len(lines), 2, lines)
        self.assertRegex(lines[0], "No portrait was made.*could be fetched")
        self.assertIn(str(log), lines[0])
        self.assertIn("curl: (7)", log.read_text())
        self.assertFalse(self.portrait.exists())

    def test_it_makes_a_portrait_with_the_matte_model_that_is_installed(self):
        lines = self.demo()
        self.assertIn("Not every model could be fetched", lines[0])
        self.assertIn(f"==> Wrote {self.portrait}", lines)
        self.assertNotIn("curl", "".join(lines))
        self.assertTrue(self.portrait.exists())

    def test_it_shows_why_an_installed_model_failed(self):
        (self.folder / "selfie.onnx").write_bytes(b"not a model")
        self.assertRegex("\n".join(self.demo()), "(?s)damaged.*No portrait was made")
