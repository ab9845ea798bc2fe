"""Speed beside release 1.0.0 and gblur, what each look costs, and memory with maps."""

import os
import subprocess
from dataclasses import replace

from media import FFMPEG, RELEASED, WORK, ffmpeg
from speed import FRAMES, GBLUR, Run, measure, prepare

ROUNDS = 3
MATTE, DEPTH = WORK / "matte.png", WORK / "depth.png"
TEN_BIT = WORK / "1080p10.y4m"

CASES = [
    *(Run(f"bokeh={radius}", passes=3) for radius in (8, 16, 24, 39.9)),
    Run("bokeh=16:quality=draft", passes=3),
    *(Run(f"bokeh=24:transfer={curve}", clip=TEN_BIT, passes=3) for curve in ("pq", "hlg")),
    *(Run(f"bokeh={radius}:map=matte", second_input=MATTE, passes=2) for radius in (16, 24)),
    *(Run(f"bokeh={options}:map=depth:focus=0.5", second_input=DEPTH, passes=1)
      for options in ("24", "48", "24:quality=draft")),
]
LOOKS = ["boost=lamps", "dither=1", "transfer=slog3", "grain=1", "fringe=0.1", "catseye=1"]


def beside_release() -> None:
    peers = [replace(run, program=RELEASED) for run in CASES]
    gblur, *times = measure([Run(GBLUR), *(run for pair in zip(CASES, peers) for run in pair)],
                            ROUNDS)
    print(f"gblur makes {1000 / gblur:.0f} frames a second.\n")
    print("| filter | frames/s | over gblur | over 1.0.0 |\n|" + " --- |" * 4)
    for run, ours, theirs in zip(CASES, times[::2], times[1::2]):
        print(f"| `{run.filters}` | {1000 / ours:.0f} | {gblur / ours:.2f} | {theirs / ours:.2f} |")


def looks() -> None:
    runs = [Run(f"bokeh=24:{look}", passes=3) for look in ("edge=mirror", *LOOKS)]
    plain, *times = measure(runs, ROUNDS)
    print("\n| look | time over the plain blur's |\n| --- | --- |")
    for look, ms in zip(LOOKS, times):
        print(f"| `{look}` | {ms / plain:.2f} |")


def peak_bytes(run: Run) -> int:
    second = ["-i", str(run.second_input)] if run.second_input else []
    with subprocess.Popen([*FFMPEG, "-nostdin", "-v", "error", "-i", str(run.clip), *second,
                           "-filter_complex", f"trim=end_frame=1,{run.filters}",
                           "-f", "null", "-"]) as process:
        return 1024 * int(os.wait4(process.pid, 0)[2].ru_maxrss)


def scaling() -> None:
    """On frames in memory. The serial share is Amdahl's, from the gain of a second thread."""
    print("\n| filter | two threads over one | serial share | time a pixel, 8K over 1080p "
          "| bytes a pixel at 8K |\n|" + " --- |" * 5)
    for options, second in (("", None), (":map=matte", MATTE), (":map=depth:focus=0.5", DEPTH)):
        def looped(times: int) -> str:
            return f"[0]trim=end_frame=1,loop={times - 1}:1[v];[v]bokeh=24{options}"
        small = Run(looped(4 * FRAMES), second_input=second, passes=1)
        large = replace(small, filters=looped(FRAMES // 2), clip=WORK / "4320.y4m")
        two, one, at_8k = measure([small, replace(small, threads=1), large], ROUNDS)
        blurred, copied = (peak_bytes(replace(large, filters=f"bokeh={radius}{options}"))
                           for radius in (24, 0))
        print(f"| `bokeh=24{options}` | {one / two:.2f} | {2 * two / one - 1:.0%} "
              f"| {at_8k / two / 2:.2f} | {(blurred - copied) / (7680 * 4320):.1f} |", flush=True)


if __name__ == "__main__":
    prepare()
    ffmpeg("-i", WORK / "1080.y4m", "-pix_fmt", "yuv420p10", "-strict", -1, TEN_BIT)
    os.sync()
    beside_release()
    looks()
    scaling()
