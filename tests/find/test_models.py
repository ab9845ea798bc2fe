"""Each layout of model that users bring, and each fault."""

import re

import numpy as np
import onnx

from support import X, Y, FindTest, overlap, scene, write_model

PICTURE, MASK = scene((120, 30, 200, 180))
OPEN = [1, 3, "height", "width"]


class Layouts(FindTest):
    def check(self, description, shape=OPEN, **model):
        write_model(self.folder / "own.onnx", shape, **model)
        (self.folder / "own.txt").write_bytes(description.encode())
        self.assertGreater(overlap(self.matte(PICTURE, ":matte_model=own.onnx"), MASK), 0.95)

    def test_layout_and_size_come_from_the_file(self):
        for shape in ([1, 3, 96, 160], [1, 128, 128, 3], ["n", "h", "w", 3], OPEN):
            self.check("", shape)

    def test_a_description_says_how_to_feed_it(self):
        self.check("scale 255\nmean 127\ndeviation 127", weights=(2, -2, 0))
        self.check("\ufeffOrder: BGR\r\nsize = 200, 100  # wide\r\n", weights=(0, -4, 4))
        self.check("constant ratio 0.5", more_inputs=["ratio"])

    def test_and_how_to_read_it(self):
        self.check("values logits", weights=(20, -20, 0), bias=(-7,))
        self.check("values logits", weights=(0, 0, 0, 20, -20, 0), bias=(7, 0))
        self.check("channel 1", weights=(0, 0, 0, 4, -4, 0, 0, 0, 0), bias=(1, -0.5, 1))

    def test_half_floats_and_bytes(self):
        half, byte = onnx.TensorProto.FLOAT16, onnx.TensorProto.UINT8
        self.check("", kind=half, gives=half)
        self.check("", [1, "h", "w", 3], kind=byte, weights=(4 / 255, -4 / 255, 0))
        self.check("", kind=byte, gives=byte, weights=(1, -1, 0), bias=(0,))
        self.check("white 1", gives=byte, last=[("Sign", [], {}), ("Relu", [], {})])

    def test_five_axes(self):
        for shape, axis in (([1, 1, 3, "h", "w"], 1), ([1, 3, 1, 90, 160], 2)):
            self.check("", shape, first=[("Squeeze", ["frames"], {})],
                       last=[("Unsqueeze", ["frames"], {})], frames=[axis])

    def test_more_classes_than_columns(self):
        weights = np.zeros((150, 3))
        weights[12] = (4, -4, 0)
        for shape in ([1, 3, 72, 128], [1, 72, 128, 3]):
            self.check("channel 12", shape, weights=weights, bias=[-0.5] * 150)

    def test_a_model_is_tried_at_the_size_that_it_gets(self):
        # The first works only at 320x180. The second works at 16:9, and then meets another shape.
        for description in ("size 320", "size 322 178\nmultiple 20"):
            self.check(description, last=[("Reshape", ["only"], {})], only=[1, 1, 180, 320])
        (self.folder / "own.txt").write_text("size 320")
        done = self.attempt(PICTURE[:, :180], "bokeh=find=person:matte_model=own.onnx")
        self.assertIn("damaged or unsuitable at a size of 320x320", done.stderr.decode())
        write_model(self.folder / "own.onnx", OPEN, last=[("Reshape", ["only"], {})],
                    only=[1, 1, 320, 320])
        self.matte(PICTURE[:, :180], ":matte_model=own.onnx")

    def test_an_undescribed_model_gets_a_warning(self):
        write_model(self.folder / "own.onnx", OPEN)
        self.matte(PICTURE, ":matte_model=own.onnx")
        self.assertIn("own.txt", self.log)

    def test_a_stand_in_for_depth_anything_is_fed_as_that_is(self):
        # It fails unless both sides are multiples of 14, and gives 1xHxW.
        write_model(self.folder / "depth-anything.onnx", OPEN, weights=(30, 0, 0), bias=(90,),
                    last=[("SpaceToDepth", [], {"blocksize": 14}),
                          ("DepthToSpace", [], {"blocksize": 14}), ("Squeeze", ["axis"], {})])
        ramp = np.dstack([40 + Y, X * 0, X * 0])
        depth = self.through(ramp, "bokeh=find=depth:show=depth")
        self.assertLess(abs(depth - Y * 255 / Y.max()).max(), 6)
        self.assertIn("depth model is depth-anything", self.log)


class Faults(FindTest):
    def test_what_is_missing_names_the_remedy(self):
        self.assert_refused("find=person:matte_model=rvm", "bokeh-models fetch rvm")
        self.assert_refused("find=depth", "bokeh-models fetch depth-anything")
        self.assert_refused("find=person:matte_model=nowhere.onnx", "nowhere", "bokeh-models list")
        self.environment["BOKEH_ONNXRUNTIME"] = "absent.so"
        self.assert_refused("find=person", "ONNX Runtime", "absent.so")
        self.through(PICTURE, "bokeh")

    def test_options_that_cannot_be_meant(self):
        self.assert_refused("find=portrait:map=depth", "cannot be combined", "find=person")
        self.assert_refused("find=depth:depth_model=ground", "find=portrait")
        self.assert_refused("find=depth:depth_model=selfie", "matte_model")
        self.assert_refused("find=person:show=depth", "show=depth needs")

    def test_a_damaged_or_unsuitable_model(self):
        path = self.folder / "selfie.onnx"
        whole = path.read_bytes()
        for damaged in (b"", b"<html>Not found</html>", whole[:len(whole) // 2]):
            path.write_bytes(damaged)
            self.assert_refused("find=person", "damaged", "bokeh-models check")
        for words, model in (("32-bit floats", {"kind": onnx.TensorProto.INT64}),
                             ("'ratio'", {"more_inputs": ["ratio"]}),
                             ("not a map", {"last": [("GlobalAveragePool", [], {})]}),
                             ("'channel'", {"weights": [0] * 9, "bias": [0] * 3})):
            write_model(path, OPEN, **model)
            self.assert_refused("find=person", words)

    def test_a_model_that_is_too_new_or_too_large_is_not_called_damaged(self):
        huge = {"last": [("Tile", ["times"], {})], "times": [1, 1000, 1000, 1000]}
        for words, model in (("too new for ONNX Runtime 1.", {"ir_version": 99}),
                             ("too new for ONNX Runtime 1.", {"opset": 99}),
                             ("not enough memory", huge)):
            write_model(self.folder / "selfie.onnx", OPEN, **model)
            log = self.attempt(PICTURE, "bokeh=find=person").stderr.decode()
            self.assertIn(words, log)
            self.assertNotIn("damaged", log)

    def test_a_wrong_description_names_its_line(self):
        for line in ("sclae 255", "scale many", "mean 1 2", "scale 0,5", "order grb", "size 99.5"):
            (self.folder / "selfie.txt").write_text("# mine\n" + line)
            self.assert_refused("find=person", "selfie.txt:2")


class Manners(FindTest):
    def traced(self, options, calls):
        done = self.attempt([PICTURE] * 3, "bokeh=" + options,
                            before=["strace", "-f", "-o", "trace", "-e", "trace=" + calls])
        self.assertEqual(done.returncode, 0, done.stderr)
        return (self.folder / "trace").read_text()

    def test_the_runtime_is_loaded_only_for_find_and_opens_no_socket(self):
        self.assertNotIn("onnxruntime", self.traced("8", "openat"))
        trace = self.traced("find=portrait", "openat,%network")
        self.assertIn("onnxruntime", trace)
        self.assertNotRegex(trace, r"\b(socket|connect|sendto)\(")

    def test_one_thread_starts_no_more(self):
        plain, found = (len(re.findall(r"clone3?\(", self.traced(options, "clone,clone3")))
                        for options in ("threads=1", "find=portrait:threads=1"))
        self.assertEqual(found, plain)
