"""Frames through the built ffmpeg, and small ONNX models that find a colour."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import onnx
from onnx import helper, numpy_helper

from time_limit import limit_time

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
FFMPEG = os.environ.get("BOKEH_FFMPEG", str(BUILD / "bin/ffmpeg"))
FETCHED = BUILD / "test-data"
WIDTH, HEIGHT = 320, 180
Y, X = np.mgrid[:HEIGHT, :WIDTH]


def write_model(path, shape, weights=(4, -4, 0), bias=(-0.5,), first=(), last=(), more_inputs=(),
                kind=onnx.TensorProto.FLOAT, gives=onnx.TensorProto.FLOAT, opset=13, ir_version=7,
                **integers):
    """Each output channel is a weighted sum of the colours.

    `first` and `last` are further steps, which may name `integers` as their constants. `kind` and
    `gives` are the types of the input and the output.
    """
    is_last = shape[-1] == 3
    floats = onnx.TensorProto.FLOAT
    constants = {"w": np.reshape(weights, (len(bias), 3, 1, 1)).astype("f4"),
                 "b": np.array(bias, "f4"), "axis": np.array([1], "i8"),
                 **{name: np.array(value, "i8") for name, value in integers.items()}}
    steps = [("Cast", [], {"to": floats}), *first]
    steps += [("Transpose", [], {"perm": [0, 3, 1, 2]})] * is_last + [("Conv", ["w", "b"], {})]
    steps += [("Transpose", [], {"perm": [0, 2, 3, 1]})] * is_last
    steps += [*last, ("Cast", [], {"to": gives})]
    nodes = [helper.make_node(operator, [f"v{i}", *others], [f"v{i + 1}"], **attributes)
             for i, (operator, others, attributes) in enumerate(steps)]
    graph = helper.make_graph(
        nodes, "test",
        [helper.make_tensor_value_info("v0", kind, shape),
         *(helper.make_tensor_value_info(name, floats, [1]) for name in more_inputs)],
        [helper.make_tensor_value_info(f"v{len(steps)}", gives, None)],
        [numpy_helper.from_array(value, name) for name, value in constants.items()])
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", opset)],
                              ir_version=ir_version)
    onnx.save(model, str(path))


def scene(*figures, seed=1):
    """Red figures, each (left, top, right, bottom), before grey noise. Also gives their mask."""
    grey = np.random.default_rng(seed).integers(60, 160, (HEIGHT, WIDTH, 1), dtype="u1")
    picture, mask = np.repeat(grey, 3, axis=2), np.zeros((HEIGHT, WIDTH), bool)
    for left, top, right, bottom in figures:
        mask[top:bottom, max(left, 0):max(right, 0)] = True
    picture[mask] = picture[mask] // (4, 4, 4) + (190, 0, 0)
    return picture, mask


def overlap(matte, mask):
    return ((matte > 127) & mask).sum() / ((matte > 127) | mask).sum()


class FindTest(unittest.TestCase):
    """In a folder of its own, where `selfie` is a model of that one's shape that finds red."""

    def setUp(self):
        limit_time(self)
        folder = tempfile.TemporaryDirectory(prefix="my models ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = dict(os.environ, BOKEH_MODELS=folder.name)
        write_model(self.folder / "selfie.onnx", [1, 3, 256, 256])

    def attempt(self, frames, filters, out="gray", before=(), options=()):
        frames = np.array(frames, "u1")
        return subprocess.run(
            [*before, FFMPEG, "-hide_banner", "-nostats", *options,
             "-f", "rawvideo", "-pix_fmt", "rgb24",
             "-s", f"{frames.shape[-2]}x{frames.shape[-3]}", "-r", "10", "-i", "-", "-vf", filters,
             "-fps_mode", "passthrough", "-f", "rawvideo", "-pix_fmt", out, "-"],
            input=frames.tobytes(), capture_output=True, cwd=self.folder, env=self.environment)

    def through(self, frames, filters, out="gray"):
        done = self.attempt(frames, filters, out)
        self.log = done.stderr.decode()
        self.assertEqual(done.returncode, 0, self.log)
        shape = np.shape(frames) if out == "rgb24" else np.shape(frames)[:-1]
        return np.frombuffer(done.stdout, "u1").reshape(shape)

    def matte(self, frames, options=""):
        return self.through(frames, "bokeh=find=person:show=matte" + options)

    def assert_refused(self, options, *words):
        done = self.attempt(scene()[0], "bokeh=" + options)
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual(done.stdout, b"")
        for word in words:
            self.assertIn(word, done.stderr.decode())
