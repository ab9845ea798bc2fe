"""Speed beside the last release and gblur, what each look costs, and memory with maps."""

import os
import subprocess
from dataclasses import replace

from media import FFMPEG, RELEASED, WORK, ffmpeg
from speed import GBLUR, Run, measure, prepare

ROUNDS = 5
MATTE, DEPTH = WORK / "matte.png", WORK / "depth.png"
TEN_BIT = WORK / "1080p10.y4m"
MOVING_MATTE, MOVING_DEPTH = WORK / "matte.y4m", WORK / "depth.y4m"

CASES = [
    *(Run(f"bokeh={radius}", passes=3) for radius in (8, 12, 16, 18.9, 24, 32, 39.9)),
    Run("bokeh=16:quality=draft", passes=3),
    *(Run(f"bokeh=24:transfer={curve}", clip=TEN_BIT, passes=3) for curve in ("pq", "hlg")),
    *(Run(f"bokeh={radius}:map=matte", second_input=matte, passes=3)
      for matte in (MATTE, MOVING_MATTE) for radius in (16, 24)),
    *(Run(f"bokeh={options}:map=depth:focus=0.5", second_input=depth, passes=2)
      for depth in (DEPTH, MOVING_DEPTH) for options in ("24", "48", "24:quality=draft")),
    *(Run(f"bokeh=24:map=portrait:quality={quality}", second_input=MOVING_MATTE,
          third_input=MOVING_DEPTH, passes=2) for quality in ("normal", "draft")),
]
LOOKS = ["boost=lamps", "boost=spots", "dither=1", "transfer=slog3", "grain=1", "fringe=0.1",
         "catseye=1"]


def draw_moving_maps() -> None:
    """A head and shoulders that drift before a floor, at the clip's rate."""
    person = "gt(lt(hypot((X-1000)/230,(Y-400)/300),1)+lt(hypot((X-1000)/560,(Y-1150)/500),1),0)"
    for path, value in ((MOVING_MATTE, f"255*{person}"),
                        (MOVING_DEPTH, f"if({person},128+12*cos((X-1000)/300),10+60*Y/H)")):
        still = path.with_suffix(".pgm")
        ffmpeg("-f", "lavfi", "-i", f"color=size=2000x1080,format=gray,geq='{value}'",
               "-frames:v", 1, still)
        ffmpeg("-i", WORK / "1080.y4m", "-i", still, "-filter_complex",
               "[0]format=gray[v];[v][1]overlay=x=-2*n:format=gbrp,format=gray", path)


def beside_release() -> None:
    peers = [replace(run, program=RELEASED) for run in CASES]
    gblur, *times = measure([Run(GBLUR, passes=3),
                             *(run for pair in zip(CASES, peers) for run in pair)],
                            ROUNDS)
    print(f"gblur makes {1000 / gblur:.0f} frames a second.\n")
    print("| filter | map | frames/s | over gblur | over the release |\n|" + " --- |" * 5)
    for run, ours, theirs in zip(CASES, times[::2], times[1::2]):
        print(f"| `{run.filters}` | {run.second_input.name if run.second_input else ''} "
              f"| {1000 / ours:.0f} | {gblur / ours:.2f} | {theirs / ours:.2f} |", flush=True)


def looks() -> None:
    runs = [Run(f"bokeh=24:{look}", passes=3) for look in ("edge=mirror", *LOOKS)]
    plain, *times = measure(runs, ROUNDS)
    print("\n| look | time over the plain blur's |\n| --- | --- |")
    for look, ms in zip(LOOKS, times):
        print(f"| `{look}` | {ms / plain:.2f} |")
    for quality in ("normal", "draft"):
        fringed, even = measure([Run(f"bokeh=24:map=depth:focus=0.5:quality={quality}:{look}",
                                     second_input=MOVING_DEPTH, passes=2)
                                 for look in ("fringe=0.1", "fringe=0")], ROUNDS)
        print(f"| `fringe` with a depth map, `{quality}` | {fringed / even:.2f} |")


def peak_bytes(run: Run) -> int:
    with subprocess.Popen([*FFMPEG, "-nostdin", "-v", "error", *run.inputs(),
                           "-filter_complex", f"trim=end_frame=1,{run.filters}",
                           "-f", "null", "-"]) as process:
        return 1024 * int(os.wait4(process.pid, 0)[2].ru_maxrss)


def scaling() -> None:
    """On frames in memory. At 8K they are so few that a run of ten is taken off, for the start."""
    print("\n| filter | two threads over one | time a pixel, 8K over 1080p "
          "| bytes a pixel at 8K |\n|" + " --- |" * 4)
    depth = ":map=depth:focus=0.5"
    portrait = ":map=portrait"
    for options, second, frames in (("", None, 640), (":map=matte", MATTE, 320), (depth, DEPTH, 96),
                                    (f"{depth}:quality=draft", DEPTH, 160), (portrait, MATTE, 160),
                                    (f"{portrait}:quality=draft", MATTE, 160)):
        def looped(times: int) -> str:
            return f"[0]trim=end_frame=1,loop={times - 1}:1[v];[v]bokeh=24{options}"
        small = Run(looped(frames), second_input=second, passes=1,
                    third_input=DEPTH if portrait in options else None)
        start = replace(small, filters=looped(10), clip=WORK / "4320.y4m")
        large = replace(start, filters=looped(10 + frames // 16))
        two, one, to_start, at_8k = measure([small, replace(small, threads=1), start, large],
                                            ROUNDS)
        blurred, copied = (peak_bytes(replace(large, filters=f"bokeh={radius}{options}"))
                           for radius in (24, 0))
        print(f"| `bokeh=24{options}` | {one / two:.2f} | {(at_8k - to_start) / two:.2f} "
              f"| {(blurred - copied) / (7680 * 4320):.1f} |", flush=True)


if __name__ == "__main__":
    prepare()
    ffmpeg("-i", WORK / "1080.y4m", "-pix_fmt", "yuv420p10", "-strict", -1, TEN_BIT)
    draw_moving_maps()
    os.sync()
    beside_release()
    looks()
    scaling()
