"""Bad input gets one line that names the cause, before PyTorch is loaded."""

import http.server
import json
import os
import threading
from pathlib import Path

import pytest
from support import ffmpeg, pattern, pick


@pytest.fixture(autouse=True)
def inputs(in_own_folder):
    pattern("in.mp4")
    Path("trap").mkdir()
    Path("trap/torch.py").write_text("raise SystemExit('PyTorch was loaded')")


def refusal(*words, **env):
    before = set(os.listdir())
    result = pick(*words, env={"PYTHONPATH": "trap", **env})
    assert (result.returncode, result.stdout) == (1, "")
    (line,) = result.stderr.splitlines()
    assert line.startswith("bokeh-pick: error: ")
    assert set(os.listdir()) == before
    return line


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--point 160,5", "--point 160,5 is outside the picture, which is 160x96"),
        ("--point -5,5", "--point -5,5 is outside the picture"),
        ("--box 0,0,160,97", "reaches outside the picture"),
        ("--box 50,0,40,20", "LEFT must be less than RIGHT"),
        ("--point 5,5@0.21", "past the end of the clip, which is 0.200 seconds long"),
        ("--point 5,5@-1", "before the start"),
        ("--point 5", "takes X,Y[@SECONDS]"),
        ("--point nan,5", "takes X,Y[@SECONDS]"),
        ("--point 5,5@", "takes X,Y[@SECONDS]"),
        ("--remove 5,5 --point 6,6", "must come after a --point or --box"),
        ("--point 5,5 --size 500", "--size"),
        ("--point 5,5 -o out.mp4", "must end in .mkv"),
        ("--point 5,5 -o out.png", "has 5 frames"),
        ("--point 5,5 -o none/out.mkv", "there is no folder 'none'"),
        ("--point 5,5 --model ./none", "neither a folder nor a name on the hub"),
        ("--point 5,5 --model trap", "has no config.json"),
        ("", "there is no display"),
    ],
)
def test_bad_arguments(words, cause):
    assert cause in refusal("in.mp4", "-o", "out.mkv", *words.split())


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none.mp4", "no such file"),
        ("trap", "not a regular file"),
        ("pipe", "not a regular file"),
        ("notes.txt", "not a video"),
        ("noise.mp4", "not a video"),
        ("empty.mkv", "not a video"),
        ("song.flac", "not a video"),
    ],
)
def test_a_file_that_is_not_video(name, cause):
    os.mkfifo("pipe")
    Path("notes.txt").write_text("FFmpeg can draw a text file as a video.\n" * 200)
    Path("noise.mp4").write_bytes(bytes(range(256)) * 9)
    Path("empty.mkv").touch()
    if name == "song.flac":
        ffmpeg(
            "-f",
            "lavfi",
            "-i",
            "sine=d=0.1",
            "-i",
            pattern("cover.png", frames=1),
            "-map",
            0,
            "-map",
            1,
            "-c:v",
            "copy",
            "-disposition:v",
            "attached_pic",
            name,
        )
    assert cause in refusal(name, "--point", "5,5", "-o", "out.mkv")


def test_existing_files_are_kept():
    before = Path(pattern("old.mkv")).read_bytes()
    assert "-y to replace it" in refusal("in.mp4", "--point", "5,5", "-o", "old.mkv")
    assert "is the input" in refusal("old.mkv", "--point", "5,5", "-y", "-o", "./old.mkv")
    assert Path("old.mkv").read_bytes() == before


def test_a_model_of_another_type():
    Path("trap/config.json").write_text(json.dumps({"model_type": "bert"}))
    Path("trap/model.safetensors").touch()
    assert "'bert'" in refusal("in.mp4", "--point", "5,5", "-o", "out.mkv", "--model", "trap")


def test_a_model_that_the_hub_refuses(tmp_path):
    class Refuser(http.server.BaseHTTPRequestHandler):
        def do_HEAD(self):
            self.send_error(403)

    with http.server.HTTPServer(("127.0.0.1", 0), Refuser) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        line = refusal(
            "in.mp4",
            "--point",
            "5,5",
            "-o",
            "out.mkv",
            HF_HOME=f"{tmp_path}/trap",
            HF_ENDPOINT=f"http://127.0.0.1:{hub.server_port}",
        )
        hub.shutdown()
    assert "cannot download the model 'facebook/sam2.1-hiera-tiny'" in line
    assert "403" in line
