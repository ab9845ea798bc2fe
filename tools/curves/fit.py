"""Fits the polynomials of core/base/power-inl.h and the 8-bit curve of core/picture/transfer-inl.h.

Run it with a Python that has numpy. It prints each set of coefficients and its largest error. The
library's own digits decide its bytes, so they stay as they are: this is for a new curve.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.floating[Any]]

GAMMA = 2.4
CODES = 255


def minimax(name: str, terms: list[Values], wanted: Values, weight: Values) -> None:
    """Lawson's method: least squares, reweighted towards wherever the error is largest."""
    basis = np.stack(terms, axis=1) * weight[:, None]
    target = wanted * weight
    attention = np.ones_like(target)
    for _ in range(400):
        root = np.sqrt(attention)
        coefficients = np.linalg.lstsq(basis * root[:, None], target * root, rcond=None)[0]
        error = np.abs(basis @ coefficients - target)
        attention *= error / error.max() + 1e-9
        attention /= attention.sum()
    print(f"{name}: {error.max():.3g}:", *(f"{value:.9g}" for value in coefficients))


def rough_log2(x: Values) -> Values:
    """A float's own bits: exact at powers of two, and straight between them."""
    mantissa, exponent = np.frexp(x)
    result: Values = exponent + 2 * mantissa - 2
    return result


def main() -> None:
    u = np.linspace(np.sqrt(0.5) - 1, np.sqrt(2) - 1, 2000)
    minimax("kLog2, relative", [u ** n for n in range(8)], np.log2(1 + u) / u, u / np.log2(1 + u))
    f = np.linspace(-0.5, 0.5, 2000)
    minimax("kExp2, relative", [f ** n for n in range(6)], np.expm1(f * np.log(2)) / f,
            f / np.expm1(f * np.log(2)))

    # Errors in 8-bit codes. YUV reaches a signal of 2.2, but above 1.1 it counts for less.
    signal = np.geomspace(1e-4, 2.2, 6000)
    light = signal ** GAMMA
    importance = np.where(signal <= 1.1, CODES, CODES / 15)
    bits = rough_log2(signal)
    minimax("to_light, codes",
            [signal ** 2 * term for term in (bits ** 0, bits, bits ** 2, signal, signal ** 2,
                                             signal * bits)],
            light, importance * signal / (GAMMA * light))
    bits, root = rough_log2(light), np.sqrt(light)
    minimax("to_signal, codes",
            [root * term for term in (bits ** 0, bits, bits ** 2, root, root * bits)],
            signal, importance)


if __name__ == "__main__":
    main()
