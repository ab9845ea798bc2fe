"""The filter against an ideal disc in linear light, on real photographs and footage."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

import numpy as np

import lamps
from media import FORENSICS, OPENCV, SKIMAGE, chosen_clip, ffmpeg
from pictures import Picture, disc_blur, light_of_srgb, srgb_of_light

QUALITIES = ["exact", "normal", "draft"]
# Where a coarser grid has just taken over.
RADII = [3.5, 7.2, 7.9, 12, 19, 21, 22, 23, 26, 28, 31, 40, 46, 52, 54, 90]
WIDTH, HEIGHT = 960, 540


@dataclass(frozen=True)
class Format:
    name: str
    tags: str  # of the samples, for setparams
    codes: str  # the same, for zscale
    to_light: Callable[[Picture], Picture]
    to_signal: Callable[[Picture], Picture]

    def filtered(self, raw: bytes, filters: str, to: "Format") -> bytes:
        return ffmpeg("-f", "rawvideo", "-pix_fmt", self.name, "-s", f"{WIDTH}x{HEIGHT}", "-i", "-",
                      "-vf", f"setparams={self.tags},{filters},format={to.name}",
                      "-f", "rawvideo", "-", feed=raw)

    def converted(self, raw: bytes, to: "Format") -> bytes:
        return self.filtered(raw, f"zscale=filter=bilinear:cin=left:c=left:{to.codes}", to)


RGB = Format("gbrp", "range=pc:colorspace=gbr", "r=full:m=gbr", light_of_srgb, srgb_of_light)
VIDEO = Format("yuv420p", "range=tv:colorspace=bt709", "r=limited:m=709",
               lambda v: v ** 2.4, lambda v: v ** (1 / 2.4))
FLOAT = replace(RGB, name="gbrpf32le")


def ideal_blur(light: Picture, radius: float, knee: float) -> Picture:
    gain = (2**3 - 1) / (1 - knee) ** 2
    most = np.maximum(light.max(axis=0), knee)
    light = light * (1 + gain * (most - knee) ** 2 / most)

    light = disc_blur(light, radius)

    most = np.maximum(light.max(axis=0), knee)
    light *= (knee + (np.sqrt(1 + 4 * gain * (most - knee)) - 1) / (2 * gain)) / most
    return light


def psnr(ours: bytes, ideal: bytes) -> float:
    error = np.frombuffer(ours, np.uint8) / 255 - np.frombuffer(ideal, np.uint8) / 255
    return float(-10 * np.log10(np.mean(error ** 2)))


def decibels(source: Path, form: Format) -> dict[str, list[float]]:
    """For each quality and radius. Small pictures are mirrored out to size, never enlarged."""
    fit = (f"format=gbrp,scale='min({WIDTH},iw)':-1,split[a][b];[b]hflip[b];[a][b]hstack,"
           f"split[a][b];[b]vflip[b];[a][b]vstack,crop={WIDTH}:{HEIGHT}:0:0,format=gbrp")
    raw = RGB.converted(ffmpeg("-i", source, "-vf", fit, "-frames:v", 1, "-f", "rawvideo", "-"),
                        form)
    signal = np.frombuffer(form.converted(raw, FLOAT), np.float32).reshape(3, HEIGHT, WIDTH)
    light = form.to_light(np.maximum(signal, 0).astype(float))
    knee = float(form.to_light(np.array(0.8)))
    results: dict[str, list[float]] = {quality: [] for quality in QUALITIES}
    for radius in RADII:
        blurred = form.to_signal(ideal_blur(light, radius, knee))
        ideal = FLOAT.converted(blurred.astype(np.float32).tobytes(), form)
        for quality, figures in results.items():
            ours = form.filtered(raw, f"bokeh={radius}:quality={quality}", form)
            figures.append(psnr(ours, ideal))
    return results


def main() -> None:
    sources = [chosen_clip(), FORENSICS / "pic1/IMG_1054.JPG", OPENCV / "aloeL.jpg",
               OPENCV / "baboon.jpg", SKIMAGE / "astronaut.png", SKIMAGE / "coffee.png",
               SKIMAGE / "rocket.jpg", SKIMAGE / "motorcycle_left.png",
               SKIMAGE / "hubble_deep_field.jpg"]
    columns = [f"{form.name} {quality}" for form in (VIDEO, RGB) for quality in QUALITIES]
    print("| lowest dB (at radius) |", " | ".join(columns), "|\n|" + " --- |" * 7)
    for source in sources:
        worst = [min(zip(figures, RADII))
                 for form in (VIDEO, RGB) for figures in decibels(source, form).values()]
        cells = " | ".join(f"{db:.1f} ({radius})" for db, radius in worst)
        print(f"| {source.name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
    lamps.main()
