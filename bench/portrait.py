"""The portrait mode beside gblur: its speed, its slowest frames, and its memory in a long run."""

import os
import statistics
import subprocess
import time
from dataclasses import replace

from media import BUILD, FFMPEG, SKIMAGE, WORK, ffmpeg
from release import MOVING_DEPTH, MOVING_MATTE, draw_moving_maps
from speed import FRAMES, GBLUR, Run, measure, prepare
from stream import resident_mib

ROUNDS = 3
PERSON = WORK / "person.y4m"
DEPTH_MODEL = os.environ.get("BENCH_DEPTH_MODEL", "depth-anything")

GIVEN = Run("bokeh=24:map=portrait", second_input=MOVING_MATTE, third_input=MOVING_DEPTH, passes=3)
FOUND = Run("bokeh=24:find=portrait:quality=draft", clip=PERSON, passes=3)
DRAFTS = [
    replace(GIVEN, filters=f"{GIVEN.filters}:quality=draft"),
    Run("bokeh=24:map=depth:focus=0.5:quality=draft", second_input=MOVING_DEPTH, passes=3),
    replace(FOUND, filters="bokeh=24:find=person:quality=draft"),
    FOUND,
]


def film_a_person() -> None:
    """The models need a real person, so the camera pans over a photograph of one."""
    ffmpeg("-loop", 1, "-i", SKIMAGE / "astronaut.png", "-frames:v", FRAMES,
           "-vf", "scale=2000:2000,crop=1920:1080:2*n:0,setsar=1,format=yuv420p", PERSON)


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


def beside_gblur() -> None:
    gblur, *times = measure([Run(GBLUR, passes=3), GIVEN, *DRAFTS], ROUNDS)
    print(f"gblur makes {1000 / gblur:.0f} frames a second.\n")
    print("| filter | frames/s | over gblur | 99th percentile over the median |\n|" + " --- |" * 4)
    for run, ms in zip([GIVEN, *DRAFTS], times):
        frames, _ = follow(replace(run, passes=10))
        slowest = statistics.quantiles(frames, n=100)[-1] / statistics.median(frames)
        print(f"| `{run.filters}` | {1000 / ms:.0f} | {gblur / ms:.2f} | {slowest:.2f} |",
              flush=True)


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
    os.sync()
    beside_gblur()
    beside_rvm()
    long_run()
