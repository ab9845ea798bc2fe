"""bokeh-models against a server of our own, and against the hub."""

import hashlib
import http.server
import subprocess
import threading

from support import BUILD, FindTest

CONTENT = bytes(range(256)) * 400


class Hub(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rsplit("/", 1)[1]
        self.server.asked.append(self.path)
        is_first = self.server.asked.count(self.path) == 1
        status = {"moved": 302, "absent": 404, "busy": 503 if is_first else 200}.get(name, 200)
        self.send_response(status)
        self.send_header("Location", "/elsewhere/whole")
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        is_cut = name == "cut" or (name == "flaky" and is_first)
        self.wfile.write(CONTENT[:1000] if is_cut else CONTENT[::-1 if name == "other" else 1])

    def log_message(self, *_):
        pass


class Fetching(FindTest):
    def setUp(self):
        super().setUp()
        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Hub)
        self.server.asked = []
        threading.Thread(target=self.server.serve_forever).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        self.address = f"http://127.0.0.1:{self.server.server_port}"
        self.models = self.folder / "new/models"
        self.environment.update(BOKEH_MODELS=str(self.models))

    def tool(self, *arguments, **variables):
        return subprocess.run([BUILD / "bin/bokeh-models", *arguments], capture_output=True,
                              text=True, env=dict(self.environment, **variables))

    def describe(self, source, sha256=hashlib.sha256(CONTENT).hexdigest()):
        (self.folder / "mine.txt").write_text(f"licence MIT\nsource {source}\nsha256 {sha256}\n")
        self.environment.update(BOKEH_KNOWN_MODELS=str(self.folder))

    def fetch(self, name):
        self.describe("https://huggingface.co/maker/" + name)
        return self.tool("fetch", "mine", HF_ENDPOINT=self.address + "/", no_proxy="127.0.0.1")

    def test_it_lists_each_known_model_with_its_licence(self):
        listed = self.tool("list").stdout
        for line in ("rvm +missing +GPL-3.0", "selfie +missing +Apache", "depth-anything +missing"):
            self.assertRegex(listed, line)
        self.assertEqual(self.tool("fetch", "../rvm").returncode, 2)

    def test_it_follows_redirects_retries_and_mends_a_damaged_file(self):
        for name in ("moved", "busy", "flaky"):
            done = self.fetch(name)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertIn("MIT", done.stdout)
            self.assertIn("100.0%", done.stderr)
            self.assertEqual(self.tool("check").returncode, 0)
            (self.models / "mine.onnx").write_bytes(b"damaged")
            self.assertEqual(self.tool("check").returncode, 1)

    def test_it_leaves_no_half_or_wrong_file(self):
        for name, cause in (("cut", "could not"), ("absent", "could not"), ("other", "SHA-256")):
            done = self.fetch(name)
            self.assertEqual(done.returncode, 1)
            self.assertIn(cause, done.stderr)
            self.assertEqual(list(self.models.iterdir()), [])

    def test_it_goes_through_a_proxy(self):
        self.describe(self.address + "/maker/whole")
        self.assertEqual(self.tool("fetch", http_proxy=self.address, no_proxy="").returncode, 0)
        self.assertEqual(self.server.asked, [self.address + "/maker/whole"])

    def test_it_fetches_a_real_file_from_the_hub(self):
        self.describe("https://huggingface.co/Xenova/all-MiniLM-L6-v2/resolve/main/config.json",
                      "7135149f7cffa1a573466c6e4d8423ed73b62fd2332c575bf738a0d033f70df7")
        done = self.tool("fetch")
        if "could not fetch" in done.stderr:
            self.skipTest("the hub cannot be reached")
        self.assertIn("hidden_size", (self.models / "mine.onnx").read_text())
