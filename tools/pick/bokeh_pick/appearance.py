"""Checks by its colours that a mask still shows the same subject.

The model follows position and shape more than identity. After a cut to the same room with another
person in the same place, which scenes.py cannot tell from motion, it would follow that person.
"""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .common import Logits

Histogram = NDArray[np.float64]

_BINS = 8  # for each of red, green and blue
_GROWTH = 2.0  # the factor by which one colour's share of the mask may grow
_MEAN_LEVEL = 110  # the 8-bit code to which a picture's mean is scaled, to cancel its exposure
_LEAST_EXPLAINED = 0.55  # the share of a mask that must have the subject's colours


def _histogram(colours: NDArray[np.float64]) -> Histogram:
    """Counts colours, and spreads each count over the nearby bins so that noise matters little."""
    counts = np.histogramdd(colours.clip(0, 255), _BINS, [(0, 255)] * 3)[0]
    spread = 0.6 * np.eye(_BINS) + 0.2 * (np.eye(_BINS, k=1) + np.eye(_BINS, k=-1))
    spread /= spread.sum(axis=0)
    return np.asarray(np.einsum("ar,bg,cl,rgl->abc", spread, spread, spread, counts, optimize=True))


def _histograms(picture: Image.Image, mask: Logits) -> list[Histogram]:
    """The colours under the mask: as they are, and relative to the picture's mean colour.

    The second histogram stays the same when the exposure or the colour of the light changes.
    """
    pixels = np.asarray(picture.resize(mask.shape, Image.Resampling.BOX), np.float64)
    colours = pixels[mask > 0]
    return [_histogram(colours), _histogram(colours * _MEAN_LEVEL / (pixels.mean(axis=(0, 1)) + 1))]


def _explained_share(new: Histogram, known: Histogram) -> float:
    """The share of the new mask's pixels that the known colours, in their proportions, explain.

    The proportions matter. Without them, another person's head would pass as a part of the subject.
    """
    allowed = known * _GROWTH * new.sum() / max(known.sum(), 1)
    return float(np.minimum(new, allowed).sum() / new.sum())


class Appearance:
    """A subject's colours on the frame where it was picked, and on the latest that showed it."""

    def __init__(self, picture: Image.Image, mask: Logits) -> None:
        self._first = self._latest = _histograms(picture, mask)

    def accepts(self, picture: Image.Image, mask: Logits) -> bool:
        """Whether the mask shows this subject. If it does, its colours become the latest."""
        if not (mask > 0).any():
            return False
        histograms = _histograms(picture, mask)
        accepted = any(
            _explained_share(new, old) >= _LEAST_EXPLAINED
            for known in (self._latest, self._first)
            for new, old in zip(histograms, known, strict=True)
        )
        if accepted:
            self._latest = histograms
        return accepted
