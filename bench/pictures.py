"""Arithmetic on pictures, as planes of floats."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.floating[Any]]


def light_of_srgb(signal: Picture) -> Picture:
    return np.where(signal < 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)


def srgb_of_light(light: Picture) -> Picture:
    return np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def ideal_disc(radius: float) -> Picture:
    reach, fine = int(radius) + 1, 8
    axis = (np.arange((2 * reach + 1) * fine) + 0.5) / fine - reach - 0.5
    inside = np.hypot(axis[:, None], axis[None, :]) < radius
    cover: Picture = inside.reshape(2 * reach + 1, fine, -1, fine).mean(axis=(1, 3))
    return cover


def disc_blur(light: Picture, radius: float) -> Picture:
    disc = ideal_disc(radius)
    reach = len(disc) // 2
    padded = np.pad(light, ((0, 0), (reach, reach), (reach, reach)), mode="symmetric")
    size = padded.shape[1:]
    spectrum = np.fft.rfft2(padded) * np.fft.rfft2(disc / disc.sum(), size)
    light = np.maximum(np.fft.irfft2(spectrum, size)[:, 2 * reach:, 2 * reach:], 0)
    return light
