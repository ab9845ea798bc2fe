"""The portrait mode beside its peers: its speed, slowest frames, accuracy and memory."""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from media import BUILD, FFMPEG, SKIMAGE, WORK, ffmpeg
from release import MOVING_DEPTH, MOVING_MATTE, draw_moving_maps
from speed import FRAMES, GBLUR, Run, measure, prepare
from stream import resident_mib

ROUNDS = 3
PERSON = WORK / "person.y4m"
DISC = WORK / "disc-24.png"
DEPTH_MODEL = os.environ.get("BENCH_DEPTH_MODEL", "depth-anything")
PEOPLE = [Path(each).resolve() for each in os.environ.get("BENCH_PEOPLE", "").split(":") if each]

GIVEN = Run("bokeh=24:map=portrait", second_input=MOVING_MATTE, third_input=MOVING_DEPTH, passes=3)
WITH_MAPS = [
    GIVEN,
    replace(GIVEN, filters=f"{GIVEN.filters}:quality=draft"),
    Run("bokeh=24:map=depth:focus=0.5:quality=draft", second_input=MOVING_DEPTH, passes=3),
]
FOUND = Run("bokeh=24:find=portrait:quality=draft", clip=PERSON, passes=3)
FOR_CALLS = replace(FOUND, filters="bokeh=24:find=person:quality=draft")
WITH_MODELS = [replace(FOUND, filters="bokeh=24:find=portrait:depth_model=ground"), FOUND,
               FOR_CALLS]
PORTRAIT_PRESET = replace(FOUND, filters="bokeh=preset=portrait:depth_model=ground")
CALL_PRESET = replace(FOUND, filters="bokeh=preset=call")
CONVOLVE = Run("[1]format=yuv420p[k];[0][k]convolve=impulse=first", second_input=DISC, passes=1)


class Filter2d(Run):
    def seconds_a_pass(self) -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, str(Path(__file__).with_name("filter2d.py")),
                        str(self.clip), "24", str(self.passes)], check=True)
        return (time.perf_counter() - start) / self.passes


def film_a_person() -> None:
    """The models need a real person, so the camera pans over a photograph of one."""
    ffmpeg("-loop", 1, "-i", SKIMAGE / "astronaut.png", "-frames:v", FRAMES,
           "-vf", "scale=2000:2000,crop=1920:1080:2*n:0,setsar=1,format=yuv420p", PERSON)


def enlarged(clip: Path, height: int) -> Path:
    """The start of a clip, cropped to 16:9 and scaled."""
    path = WORK / f"{clip.stem}-{height}.y4m"
    ffmpeg("-stream_loop", -1, "-i", clip, "-frames:v", FRAMES, "-vf",
           f"crop='min(iw,ih*16/9)':ow*9/16,scale={height * 16 // 9}:{height},setsar=1,"
           "format=yuv420p", path)
    return path


def follow(run: Run) -> tuple[list[float], list[float]]:
    """The milliseconds from each frame to the next, and the resident MiB at every 1000th."""
    times: list[float] = []
    memory: list[float] = []
    with subprocess.Popen([*FFMPEG, "-nostdin", "-nostats", "-v", "repeat+info", *run.inputs(),
                           "-filter_complex_threads", str(run.threads),
                           "-filter_complex", f"{run.filters},bench=start,bench=stop",
                           "-f", "null", "-"], stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        for line in process.stderr:
            if " avg:" in line:
                times.append(1000 * time.perf_counter())
                if len(times) % 1000 == 0:
                    memory.append(resident_mib(process.pid))
    return [later - earlier for earlier, later in zip(times, times[1:])], memory


def beside_gblur(title: str, runs: list[Run]) -> None:
    gblur, *times = measure([Run(GBLUR, clip=runs[0].clip, passes=3), *runs], ROUNDS)
    print(f"\n{title}: gblur makes {1000 / gblur:.0f} frames a second.\n")
    print("| filter | frames/s | over gblur | 99th percentile over the median |\n|" + " --- |" * 4)
    for run, ms in zip(runs, times):
        slowest = ""
        if run.filters.startswith("bokeh"):
            frames, _ = follow(replace(run, passes=5))
            slowest = f"{statistics.quantiles(frames, n=100)[-1] / statistics.median(frames):.2f}"
        print(f"| `{run.filters}` | {1000 / ms:.1f} | {gblur / ms:.3f} | {slowest} |", flush=True)


def beside_exact(clips: list[Path]) -> None:
    """The sum of the differences from the matte of quality=exact, over the subject's area."""
    def mattes(clip: Path, quality: str) -> NDArray[np.int16]:
        raw = ffmpeg("-i", clip, "-vf", f"bokeh=find=person:show=matte:quality={quality}",
                     "-pix_fmt", "gray", "-f", "rawvideo", "-")
        return np.frombuffer(raw, np.uint8).reshape(FRAMES, -1).astype(np.int16)

    print("\n| clip | quality | mean error in % | in the worst frame |\n|" + " --- |" * 4)
    for clip in clips:
        exact = mattes(clip, "exact")
        for quality in ("normal", "draft"):
            errors = 100 * abs(mattes(clip, quality) - exact).sum(1) / exact.sum(1).clip(1)
            print(f"| {clip.stem} | {quality} | {errors.mean():.1f} | {errors.max():.1f} |")


def beside_rvm() -> None:
    print("\n| depth model | frames/s | time over that of rvm alone |\n|" + " --- |" * 3)
    for model in ("ground", DEPTH_MODEL):
        run = replace(FOUND, filters=f"bokeh=24:find=portrait:depth_model={model}")
        ms, = measure([run], 1)
        alone = float(subprocess.check_output([BUILD / "bin/bokeh-bench-model", "rvm"]))
        print(f"| {model} | {1000 / ms:.1f} | {ms / alone:.2f} |", flush=True)


def long_run() -> None:
    _, memory = follow(replace(FOUND, passes=10_040 // FRAMES))
    print(f"\nResident MiB of `{FOUND.filters}` at every 1000th frame:",
          ", ".join(f"{each:.1f}" for each in memory))


if __name__ == "__main__":
    prepare()
    draw_moving_maps()
    film_a_person()
    ffmpeg("-f", "lavfi", "-i", "color=size=1920x1080,format=gray,"
           "geq='255*lt(hypot(X-W/2,Y-H/2),24)'", "-frames:v", 1, DISC)
    clips = [(enlarged(each, 1080), enlarged(each, 720)) for each in (PERSON, *PEOPLE)]
    os.sync()
    beside_gblur("Given maps", [*WITH_MAPS, Filter2d("OpenCV's filter2D", passes=3), CONVOLVE])
    for large, small in clips:
        beside_gblur(large.stem, [replace(run, clip=large)
                                  for run in (*WITH_MODELS, PORTRAIT_PRESET)])
        beside_gblur(small.stem, [replace(run, clip=small) for run in (FOR_CALLS, CALL_PRESET)])
    beside_exact([large for large, _ in clips])
    beside_rvm()
    long_run()
