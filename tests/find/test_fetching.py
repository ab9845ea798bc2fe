"""bokeh-models against a server of our own, and against the hub."""

import hashlib
import http.server
import shutil
import subprocess
import threading
import time
from pathlib import Path

from support import BUILD, FETCHED, FindTest

CONTENT = bytes(range(256)) * 400
SHA256 = hashlib.sha256(CONTENT).hexdigest()


class Hub(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rsplit("/", 1)[1]
        self.server.asked.append(self.path)
        is_first = self.server.asked.count(self.path) == 1
        status = {"moved": 302, "absent": 404, "busy": 503 if is_first else 200}.get(name, 200)
        self.send_response(int(name) if name.isdigit() else status)
        if name == "busy":
            self.send_header("Retry-After", "2")
        self.send_header("Location", "/elsewhere/whole")
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        is_cut = name == "cut" or (name == "flaky" and is_first)
        self.wfile.write(CONTENT[:1000] if is_cut else CONTENT[::-1 if name == "other" else 1])

    def do_CONNECT(self):
        self.server.asked.append(self.path)
        self.send_error(403)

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
        self.environment.update(BOKEH_MODELS=str(self.models), no_proxy="127.0.0.1")

    def tool(self, *arguments, **variables):
        return subprocess.run([BUILD / "bin/bokeh-models", *arguments], capture_output=True,
                              text=True, env=dict(self.environment, **variables))

    def describe(self, source, sha256=SHA256):
        (self.folder / "mine.txt").write_text(f"licence MIT\nsource {source}\nsha256 {sha256}\n")
        self.environment.update(BOKEH_KNOWN_MODELS=str(self.folder))

    def fetch(self, name):
        self.describe("https://huggingface.co/maker/" + name)
        return self.tool("fetch", "mine", HF_ENDPOINT=self.address + "/")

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

    def test_it_reads_a_description_however_it_was_saved(self):
        path = "/whole?a=1,2;b=="
        self.describe("")
        fields = {"about": "Voil\u00e0, 1 MB", "licence": "MIT", "source": self.address + path,
                  "sha256": SHA256}

        def lines(form):
            return "".join(form.format(key=key, Key=key.title(), value=value)
                           for key, value in reversed(fields.items()))

        plain = lines("{key} {value}\n")
        texts = [lines(form) for form in (
            "{key} {value}\r\n", "{key} {value}\r", "{Key}: {value}\n", "{key} = {value}\n",
            "{key}={value}\n", "\t{key}\t{value} \t\n", "{key} {value}  # a comment\n",
            '"{key}";"{value}";;\n', "{key}\u00a0\u201c{value}\u201d\n",
            "{key} old\n{key} {value}\n# {key} new\n")]
        texts += [plain.replace(SHA256, SHA256.upper()), plain.rstrip()]
        files = [text.encode() for text in texts]
        files += [plain.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32")]
        for saved in files:
            with self.subTest(saved):
                shutil.rmtree(self.models, ignore_errors=True)
                (self.folder / "mine.txt").write_bytes(saved)
                done = self.tool("fetch")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn("(Voil\u00e0, 1 MB), under the licence MIT\n", done.stdout)
                self.assertEqual(self.server.asked.pop(), path)
                self.assertEqual(self.tool("check").stdout, "mine is whole\n")

    def test_it_names_a_missing_or_malformed_line_before_it_downloads(self):
        for source, sha256, cause in ((self.address + "/whole", SHA256[1:], "'sha256'"),
                                      ("", SHA256, "'source'")):
            self.describe(source, sha256)
            done = self.tool("fetch")
            self.assertEqual((done.returncode, self.server.asked), (1, []))
            self.assertIn("mine.txt needs a line " + cause, done.stderr)

    def test_it_uses_the_same_folder_as_the_filter(self):
        for name in ("BOKEH_MODELS", "XDG_CACHE_HOME", "HOME"):
            self.environment.pop(name, None)
        for variables, folder in (
                ({}, ".cache/bokeh/models"),
                ({"HOME": ""}, ".cache/bokeh/models"),
                ({"HOME": "h", "XDG_CACHE_HOME": ""}, "h/.cache/bokeh/models"),
                ({"XDG_CACHE_HOME": "x", "BOKEH_MODELS": ""}, "x/bokeh/models"),
                ({"BOKEH_MODELS": "m"}, "m")):
            self.environment.update(variables)
            self.assertIn(f"The folder is {folder}\n", self.tool("list").stdout)
            self.assert_refused("find=person:matte_model=rvm", f" {folder}/rvm.onnx")

    def test_it_retries_only_a_temporary_failure_and_names_the_status(self):
        for status, attempts in ((401, 1), (403, 1), (404, 1), (410, 1),
                                 (408, 3), (429, 3), (500, 3)):
            self.server.asked.clear()
            done = self.fetch(str(status))
            self.assertEqual((done.returncode, len(self.server.asked)), (1, attempts), status)
            self.assertRegex(done.stderr, f"bokeh-models: could not fetch .*HTTP status {status}")

    def test_it_waits_as_long_as_a_busy_server_asks(self):
        started = time.monotonic()
        self.assertEqual(self.fetch("busy").returncode, 0)
        self.assertGreaterEqual(time.monotonic() - started, 2)

    def test_it_does_not_retry_when_a_proxy_refuses(self):
        self.describe(self.address.replace("http:", "https:") + "/whole")
        done = self.tool("fetch", https_proxy=self.address, no_proxy="", NO_PROXY="")
        self.assertIn("HTTP status 403", done.stderr)
        self.assertEqual(len(self.server.asked), 1)

    def test_it_installs_the_description_and_updates_it_until_it_is_edited(self):
        original, copy = self.folder / "mine.txt", self.models / "mine.txt"

        def fetch_with(line):
            original.write_text(original.read_text() + line)
            done = self.tool("fetch")
            self.assertEqual(done.returncode, 0, done.stderr)
            return done.stdout

        self.describe(self.address + "/whole")
        fetch_with("size 64\n")
        self.assertEqual(copy.read_text(), original.read_text())
        self.assertEqual(copy.stat().st_mode & 0o444, 0o444)
        copy.unlink()
        self.assertIn("installed already", fetch_with(""))
        self.assertEqual(copy.read_text(), original.read_text())
        with copy.open() as reader:
            fetch_with("size 128\n")
            self.assertTrue(reader.read().endswith("size 64\n"), "it was rewritten in place")
        self.assertEqual(copy.read_text(), original.read_text())
        copy.write_text("size 32\n")
        self.assertIn("Keeping your own", fetch_with("size 256\n"))
        (self.models / "mine.onnx").unlink()
        self.assertIn("Keeping your own", fetch_with(""))
        self.assertEqual(copy.read_text(), "size 32\n")

    def test_the_filter_reads_the_installed_description(self):
        self.models.mkdir(parents=True)
        model = Path(shutil.copy(self.folder / "selfie.onnx", self.models / "mine.onnx"))
        self.describe(self.address + "/absent", hashlib.sha256(model.read_bytes()).hexdigest())
        with (self.folder / "mine.txt").open("a") as description:
            description.write("gives depth\n")
        self.assertEqual(self.tool("fetch").returncode, 0)
        self.assert_refused("find=person:matte_model=mine", "gives depth")

    def test_a_built_in_model_gets_no_copy_that_could_outlive_an_upgrade(self):
        self.models.mkdir(parents=True)
        shutil.copy(FETCHED / "rvm_mobilenetv3_fp32.onnx", self.models / "rvm.onnx")
        copy = self.models / "rvm.txt"
        changed = (BUILD / "share/bokeh/models/rvm.txt").read_text() + "size 256\n"
        (self.folder / "rvm.txt").write_text(changed)
        self.tool("fetch", "rvm", BOKEH_KNOWN_MODELS=str(self.folder))
        self.assertEqual(copy.read_text(), changed)
        for _ in range(2):
            self.assertEqual(self.tool("fetch", "rvm").returncode, 0)
            self.assertEqual([file.name for file in self.models.iterdir()], ["rvm.onnx"])
        copy.write_text(changed)
        self.assertIn("Keeping your own", self.tool("fetch", "rvm").stdout)
        self.assertEqual(copy.read_text(), changed)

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
