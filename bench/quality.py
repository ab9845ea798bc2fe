"""The filter against an ideal disc in linear light, on real photographs and footage."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from media import FORENSICS, OPENCV, SKIMAGE, chosen_clip, ffmpeg

Picture = NDArray[np.floating[Any]]

QUALITIES = ["exact", "normal", "draft"]
RADII = [3.5, 4.9, 8, 12.6, 18, 25, 34.5, 40, 80]  # where a coarser grid has just taken over
KNEE = ((0.8 + 0.055) / 1.055) ** 2.4
GAIN = (2**3 - 1) / (1 - KNEE) ** 2
WIDTH, HEIGHT = 960, 540
RAW = ["-f", "rawvideo", "-pix_fmt", "gbrp"]


def ideal_disc(radius: float) -> Picture:
    reach, fine = int(radius) + 1, 8
    axis = (np.arange((2 * reach + 1) * fine) + 0.5) / fine - reach - 0.5
    inside = np.hypot(axis[:, None], axis[None, :]) < radius
    cover: Picture = inside.reshape(2 * reach + 1, fine, -1, fine).mean(axis=(1, 3))
    return cover


def ideal_blur(signal: Picture, radius: float) -> Picture:
    light = np.where(signal < 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)
    most = np.maximum(light.max(axis=0), KNEE)
    light *= 1 + GAIN * (most - KNEE) ** 2 / most

    disc = ideal_disc(radius)
    reach = len(disc) // 2
    padded = np.pad(light, ((0, 0), (reach, reach), (reach, reach)), mode="symmetric")
    size = padded.shape[1:]
    spectrum = np.fft.rfft2(padded) * np.fft.rfft2(disc / disc.sum(), size)
    light = np.maximum(np.fft.irfft2(spectrum, size)[:, 2 * reach:, 2 * reach:], 0)

    most = np.maximum(light.max(axis=0), KNEE)
    light *= (KNEE + (np.sqrt(1 + 4 * GAIN * (most - KNEE)) - 1) / (2 * GAIN)) / most
    return np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def signal_of(raw: bytes) -> Picture:
    return np.frombuffer(raw, np.uint8).reshape(3, HEIGHT, WIDTH) / 255


def decibels(source: Path) -> dict[str, list[float]]:
    """For each quality and radius. Small pictures are mirrored out to size, never enlarged."""
    fit = (f"format=gbrp,scale='min({WIDTH},iw)':-1,split[a][b];[b]hflip[b];[a][b]hstack,"
           f"split[a][b];[b]vflip[b];[a][b]vstack,crop={WIDTH}:{HEIGHT}:0:0")
    raw = ffmpeg("-i", source, "-vf", fit, "-frames:v", 1, *RAW, "-")
    results: dict[str, list[float]] = {quality: [] for quality in QUALITIES}
    for radius in RADII:
        ideal = ideal_blur(signal_of(raw), radius)
        for quality, figures in results.items():
            blurred = ffmpeg(*RAW, "-s", f"{WIDTH}x{HEIGHT}", "-i", "-", "-vf",
                             f"bokeh={radius}:quality={quality}", *RAW, "-",
                             feed=raw)
            figures.append(-10 * np.log10(np.mean((signal_of(blurred) - ideal) ** 2)))
    return results


def main() -> None:
    sources = [chosen_clip(), FORENSICS / "pic1/IMG_1054.JPG", OPENCV / "aloeL.jpg",
               OPENCV / "baboon.jpg", SKIMAGE / "astronaut.png", SKIMAGE / "coffee.png",
               SKIMAGE / "rocket.jpg", SKIMAGE / "motorcycle_left.png",
               SKIMAGE / "hubble_deep_field.jpg"]
    print("| lowest dB (at radius) |", " | ".join(QUALITIES), "|\n|" + " --- |" * 4)
    for source in sources:
        worst = [min(zip(figures, RADII)) for figures in decibels(source).values()]
        cells = " | ".join(f"{db:.1f} ({radius})" for db, radius in worst)
        print(f"| {source.name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
