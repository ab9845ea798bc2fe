"""The worked example of docs/models.md, with small models of the same inputs and outputs."""

import re
import shlex
import subprocess
import sys

import numpy as np
import onnx

from support import FFMPEG, HEIGHT, ROOT, WIDTH, X, Y, FindTest, overlap, scene, write_model

PAGE = (ROOT / "docs/models.md").read_text()
PICTURE, MASK = scene((120, 30, 200, 180))


def block(language, words):
    """The page's only block of code in this language that has these words."""
    found, = (text for text in re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S)
              if words in text)
    return found


class WorkedExample(FindTest):
    def write(self, name, input_name, shape, output_name, output_shape, **model):
        """Writes a model, and beside it the page's description of that model."""
        path = self.folder / f"{name}.onnx"
        write_model(path, shape, **model)
        written = onnx.load(path)
        graph = written.graph
        graph.input[0].name = graph.node[0].input[0] = input_name
        graph.node[-1].output[0] = output_name
        graph.output[0].CopyFrom(
            onnx.helper.make_tensor_value_info(output_name, onnx.TensorProto.FLOAT, output_shape))
        onnx.save(written, str(path))
        path.with_suffix(".txt").write_text(block("ini", f"# {name}.txt"))

    def setUp(self):
        super().setUp()
        # This finds red only in RGB from 0 to 1. From 0 to 255, it would take grey for red too.
        self.write("person", "input_1:0", [1, 256, 256, 3], "activation_10", [1, 256, 256, 1],
                   weights=(30, -28, 0), bias=(-10,), last=[("Sigmoid", [], {})])
        # Redder is nearer. From 0 to 1, the whole map would be 0.
        self.write("depth", "input", [1, 3, 192, 320], "output", [1, 1, 192, 320],
                   weights=(1 / 255, 0, 0), bias=(-0.1,), last=[("Relu", [], {})])

    def ffmpeg(self, arguments, frames=b""):
        done = subprocess.run([FFMPEG, "-y", *arguments], input=frames, capture_output=True,
                              cwd=self.folder, env=self.environment)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        return done

    def run_command(self, words, picture):
        """Runs the page's command on a clip of `picture`, and returns its result in grey."""
        self.ffmpeg(f"-f rawvideo -pix_fmt rgb24 -s {WIDTH}x{HEIGHT} -i - -qp 0 in.mp4".split(),
                    picture.astype("u1").tobytes())
        _, *arguments = shlex.split(block("sh", words))
        self.log = self.ffmpeg(arguments).stderr.decode()
        grey = self.ffmpeg(["-i", arguments[-1], *"-f rawvideo -pix_fmt gray -".split()]).stdout
        return np.frombuffer(grey, "u1").reshape(HEIGHT, WIDTH)

    def test_the_script_lists_the_inputs_and_outputs_that_the_page_shows(self):
        script = "\n".join(block("sh", "onnx.load").splitlines()[1:-1])
        for name, words in (("person", "%input_1:0["), ("depth", "%input[")):
            printed = subprocess.check_output([sys.executable, "-", f"{name}.onnx"], input=script,
                                              text=True, cwd=self.folder)
            self.assertEqual(printed.splitlines()[:2], block("text", words).splitlines()[:2])

    def test_the_matte_is_white_on_the_subject_and_black_elsewhere(self):
        matte = self.run_command("show=matte", PICTURE)
        self.assertIn("the matte model is person.onnx", self.log)
        self.assertNotIn("there is no", self.log)
        self.assertGreater(overlap(matte, MASK), 0.95)
        self.assertLess(matte[:, :100].mean(), 2)
        self.assertGreater(matte[50:, 130:190].mean(), 253)

    def test_the_blur_keeps_the_subject_sharp(self):
        blurred = self.run_command("bokeh=24", PICTURE)
        self.assertLess(blurred[:, :100].std(), 2)
        self.assertGreater(blurred[50:, 130:190].std(), 4)

    def test_the_model_is_found_by_its_name_in_the_models_folder(self):
        self.assertGreater(overlap(self.matte(PICTURE, ":matte_model=person"), MASK), 0.95)

    def test_nearer_is_brighter_in_the_depth_map(self):
        depth = self.run_command("show=depth", np.dstack([40 + Y, X * 0, X * 0]))
        self.assertLess(abs(depth - Y * 255 / Y.max()).mean(), 4)
