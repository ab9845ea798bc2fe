"""What each highlight boost makes of real HDR captures, once they have been clipped to 8 bits."""

from pathlib import Path

import numpy as np

from media import BLENDER_WORLDS, ffmpeg
from pictures import Picture, disc_blur, srgb_of_light

WIDTH, HEIGHT, RADIUS = 1024, 512, 12
LIT_BY_LAMPS = ("interior", "night", "studio")
BOOSTS = ("highlight=0", "boost=bright", "boost=lamps", "boost=spots")


def decibels(capture: Path, clipped_percent: float) -> list[float]:
    """Against an ideal disc over the light as it was before clipping."""
    raw = ffmpeg("-i", capture, "-f", "rawvideo", "-pix_fmt", "gbrpf32le", "-")
    light: Picture = np.maximum(np.frombuffer(raw, np.float32).reshape(3, HEIGHT, WIDTH), 0)
    light = light / np.percentile(light.max(axis=0), 100 - clipped_percent)
    truth = srgb_of_light(disc_blur(light, RADIUS).clip(0, 1))
    # The 8-bit codes go in as 16, so that rounding the result does not count.
    codes = np.round(255 * srgb_of_light(light.clip(0, 1))).astype("<u2") * 257
    figures = []
    for boost in BOOSTS:
        ours = ffmpeg("-f", "rawvideo", "-pix_fmt", "gbrp16le", "-s", f"{WIDTH}x{HEIGHT}",
                      "-i", "-", "-vf", f"bokeh={RADIUS}:{boost}", "-f", "rawvideo", "-",
                      feed=codes.tobytes())
        error = np.frombuffer(ours, "<u2").reshape(truth.shape) / 65535 - truth
        figures.append(float(-10 * np.log10(np.mean(error ** 2))))
    return figures


def main() -> None:
    shots = [(capture.stem, decibels(capture, percent))
             for capture in sorted(BLENDER_WORLDS.glob("*.exr")) for percent in (3, 0.5)]
    lit = [figures for name, figures in shots if name in LIT_BY_LAMPS]
    print(f"\n| mean dB | all {len(shots)} | the {len(lit)} lit by lamps |\n| --- | --- | --- |")
    for boost, overall, by_lamps in zip(BOOSTS, np.mean([figures for _, figures in shots], axis=0),
                                        np.mean(lit, axis=0)):
        print(f"| `{boost}` | {overall:.1f} | {by_lamps:.1f} |")
