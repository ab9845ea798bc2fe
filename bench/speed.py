"""Whole-process speed of the filter beside its peers, in the same ffmpeg."""

import os
import statistics
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

from matplotlib.figure import Figure

from media import FFMPEG, OPENCV, WORK, chosen_clip, ffmpeg

FRAMES = 40
ROUNDS = 5

# With each radius just short of a change of grid, where the filter is slowest.
RADII = [1, 2, 3, 4, 6, 8, 12, 16, 18.9, 20.9, 21.9, 24, 32, 39.9, 47.9, 64, 89, 256, 1024]
SOME_RADII = [4, 15.1, 18.9, 31.9, 39.9, 71]

GBLUR = "gblur=sigma=8"
LINEAR_GBLUR = (
    "setparams=colorspace=bt709:color_trc=bt709:color_primaries=bt709:range=tv,"
    "zscale=t=linear,format=gbrpf32,"
    f"{GBLUR},zscale=m=709:t=709:r=limited,format=yuv420p"
)


@dataclass(frozen=True)
class Run:
    filters: str
    clip: Path = WORK / "1080.y4m"
    second_input: Optional[Path] = None
    threads: int = 2
    passes: int = 6  # over the clip
    program: object = FFMPEG[0]
    third_input: Optional[Path] = None

    def inputs(self) -> list[str]:
        inputs: list[str] = []
        for path in filter(None, (self.clip, self.second_input, self.third_input)):
            looped = ["-stream_loop", str(self.passes - 1)] if path.suffix == ".y4m" else []
            inputs += [*looped, "-i", str(path)]
        return inputs

    def seconds_a_pass(self) -> float:
        start = time.perf_counter()
        ffmpeg(*self.inputs(), "-filter_complex_threads", self.threads,
               "-filter_complex", self.filters, "-f", "null", "-", program=self.program)
        return (time.perf_counter() - start) / self.passes


def measure(runs: list[Run], rounds: int = ROUNDS) -> list[float]:
    """Milliseconds a frame. The runs take turns, so that a busy spell slows them all alike."""
    turns = [[run.seconds_a_pass() for run in runs] for _ in range(rounds)]
    return [1000 * statistics.median(times) / FRAMES for times in zip(*turns)]


def prepare() -> None:
    clip = chosen_clip()
    for height, frames in ((1080, FRAMES), (2160, FRAMES // 4), (4320, FRAMES // 8)):
        ffmpeg("-stream_loop", -1, "-i", clip, "-an", "-fps_mode", "passthrough",
               "-vf", f"scale={height * 16 // 9}:{height},setsar=1,format=yuv420p",
               "-frames:v", frames, WORK / f"{height}.y4m")
    ffmpeg("-i", OPENCV / "aloeGT.png", "-vf", "scale=1920:1080,normalize,format=gray",
           WORK / "depth.png")
    ffmpeg("-i", WORK / "depth.png", "-vf", "lut='255*gt(val,90)'", WORK / "matte.png")
    for name, size, shape in (("disc", "1920x1080", "255*lt(hypot(X-W/2,Y-H/2),16*SW)"),
                              ("aperture", "128x128", "(X+Y)*lt(hypot(X-64,Y-64),64)")):
        ffmpeg("-f", "lavfi", "-i", f"color=size={size},format=gray,geq='{shape}'",
               "-frames:v", 1, WORK / f"{name}.png")


def sweep() -> None:
    convolve = Run("[1]format=yuv420p[k];[0][k]convolve=impulse=first",
                   second_input=WORK / "disc.png", passes=1)
    peers = [Run(GBLUR)] * 3 + [Run(LINEAR_GBLUR), convolve]
    ours = [Run(f"bokeh={r}:quality={quality}") for r in RADII for quality in ("normal", "draft")]
    times = measure(peers + ours)
    gblur, linear, convolved = statistics.median(times[:3]), times[3], times[4]
    normal, draft = times[len(peers)::2], times[len(peers) + 1::2]

    print(f"Frames a second: gblur {1000 / gblur:.0f}, gblur in linear light {1000 / linear:.0f}, "
          f"convolve {1000 / convolved:.1f}\n")
    print("| radius | frames/s | over gblur | draft over gblur | over linear gblur "
          "| over convolve |\n|" + " --- |" * 6)
    for radius, ms, draft_ms in zip(RADII, normal, draft):
        print(f"| {radius} | {1000 / ms:.0f} | {gblur / ms:.2f} | {gblur / draft_ms:.2f} "
              f"| {linear / ms:.1f} | {convolved / ms:.1f} |")
    plot({"bokeh": normal, "bokeh, quality=draft": draft},
         {GBLUR: gblur, "gblur in linear light": linear, "convolve": convolved})


def plot(curves: dict[str, list[float]], peers: dict[str, float]) -> None:
    figure = Figure(figsize=(8, 4), layout="tight")
    axes = figure.subplots()
    for name, times in curves.items():
        axes.semilogx(RADII, [1000 / ms for ms in times], ".-", label=name, base=2)
    for (name, ms), style in zip(peers.items(), ("--", "-.", ":")):
        axes.axhline(1000 / ms, color="grey", linestyle=style, label=name)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlabel="radius in pixels", ylabel="1080p frames a second, two threads", ylim=0)
    axes.legend(loc="center right")
    figure.savefig(WORK / "speed.png")


def compare(name: str, run: Run, peer: Run) -> None:
    ours, theirs = measure([run, peer])
    print(f"| {name} | {ours / theirs:.2f} |", flush=True)


def scaling() -> None:
    """From a file, ffmpeg's own reading takes much of a core, and more for large frames."""
    print("\n| time of | one thread over two | a 4K pixel over a 1080p one | an 8K pixel |\n|"
          + " --- |" * 4)
    for name, run in (("bokeh", Run("bokeh=24")), ("gblur", Run(GBLUR)),
                      ("bokeh, looped in memory", Run(f"loop=23:{FRAMES},bokeh=24", passes=1))):
        two, one, at_4k, at_8k = measure([run, replace(run, threads=1),
                                          replace(run, clip=WORK / "2160.y4m"),
                                          replace(run, clip=WORK / "4320.y4m")])
        # The 8K clip has twice as many pixels as the others.
        print(f"| {name} | {one / two:.2f} | {at_4k / two:.2f} | {at_8k / two / 2:.2f} |",
              flush=True)


def costs() -> None:
    print("\n| time of | ratio |\n| --- | --- |")
    plain = Run("bokeh=24")
    compare("a radius that changes each frame over a fixed one", Run("bokeh=24+sin(n)/9"), plain)
    compare("a matte over none", Run("bokeh=24:map=matte", second_input=WORK / "matte.png"), plain)
    varblur = Run("[1]format=yuv420p[m];[0][m]varblur=max_r=24",
                  second_input=WORK / "depth.png", passes=2)
    for focus in (1, 0.5):
        depth = Run(f"bokeh=24:map=depth:focus={focus}", second_input=WORK / "depth.png", passes=2)
        compare(f"depth with focus={focus} over varblur", depth, varblur)

    print("\n| radius | hexagon's time over the disc's | a picture's |\n| --- | --- | --- |")
    for radius in SOME_RADII:
        looks = ("", ":blades=6", ":aperture=aperture.png")
        disc, hexagon, picture = measure([Run(f"bokeh={radius}{look}") for look in looks])
        print(f"| {radius} | {hexagon / disc:.2f} | {picture / disc:.2f} |", flush=True)


if __name__ == "__main__":
    prepare()
    os.sync()  # or writing the clips out would slow the first runs
    sweep()
    scaling()
    costs()
    print(f"\nDrew {WORK / 'speed.png'}")
