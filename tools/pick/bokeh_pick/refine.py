"""Enlarges the model's coarse mask, and moves its outline onto the edges of the picture.

This is the guided filter of He, Sun and Tang (2010). In each small window it fits
alpha = gain . colour + offset to the mask by least squares, and then applies the averaged fits to
the picture. The fits are made on a reduced picture, and only they are enlarged.
"""

import numpy as np
import torch
from numpy.typing import NDArray
from PIL import Image
from torch.nn import functional

from .common import Logits

_CELL = 4  # the size of one sample of the mask along the longer side of the reduced picture
_RADIUS = 4  # of a window, in pixels of the reduced picture
_REGULARISATION = 1e-3  # where the colours vary less than this, the mask's own outline is kept
# The filter's output is stretched from this range to 0..1. That removes the faint copy of the
# picture's texture which the filter leaves on both sides of the outline.
_LOW, _HIGH = 0.25, 0.75
# Before a busy background, the filter would keep specks of the background. So the model's own
# outline is kept where colour separates the two sides poorly, and the filter's where it does well.
_POORLY, _WELL = 0.8, 0.93


def _resize(planes: torch.Tensor, size: tuple[int, int], mode: str = "bilinear") -> torch.Tensor:
    shrinks = size[0] < planes.shape[1] or size[1] < planes.shape[2]
    return functional.interpolate(planes[None], size, mode=mode, antialias=shrinks)[0]


def _window_mean(planes: torch.Tensor) -> torch.Tensor:
    side = 2 * _RADIUS + 1
    rows = functional.avg_pool2d(planes, (1, side), 1, (0, _RADIUS), count_include_pad=False)
    return functional.avg_pool2d(rows, (side, 1), 1, (_RADIUS, 0), count_include_pad=False)


def _fit(colour: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
    """Four planes: the gains of red, green and blue, and the offset."""
    mean_colour, mean_mask = _window_mean(colour), _window_mean(mask)
    products = _window_mean((colour[:, None] * colour[None]).flatten(0, 1)).unflatten(0, (3, 3))
    variance = products - mean_colour[:, None] * mean_colour[None]
    covariance = _window_mean(colour * mask) - mean_colour * mean_mask

    # The gain is 0 in a window that is wholly inside or outside the mask.
    mixed = (mean_mask[0] > 0) & (mean_mask[0] < 1)
    matrices = variance[:, :, mixed].permute(2, 0, 1) + _REGULARISATION * torch.eye(3)
    gain = torch.zeros_like(colour)
    gain[:, mixed] = torch.linalg.solve(matrices, covariance[:, mixed].T).T
    offset = mean_mask - (gain * mean_colour).sum(0, keepdim=True)
    return _window_mean(torch.cat([gain, offset]))


def _separation(colour: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
    """How well colour tells the subject from its background near each pixel, from 0 to 1.

    This is d / (d + v), where d is the squared distance between the two sides' mean colours and v
    is the sum of their variances. Pixels next to the outline may be on the wrong side, so they do
    not count.
    """
    coverage = _window_mean(mask)
    moments = torch.cat([torch.ones_like(mask), colour, colour.square().sum(0, keepdim=True)])
    means, variances = [], []
    for side in (coverage > 0.85, coverage < 0.15):
        sums = _window_mean(_window_mean(moments * side))
        averages = sums / sums[0].clamp(min=1e-6)
        means.append(averages[1:4])
        variances.append(averages[4] - averages[1:4].square().sum(0))
    distance = (means[0] - means[1]).square().sum(0)
    return (distance / (distance + variances[0] + variances[1] + _REGULARISATION))[None]


def refine(logits: Logits, picture: Image.Image) -> NDArray[np.uint8]:
    """The matte of an RGB picture, at the picture's size: 255 on the subject and 0 off it."""
    colour = torch.from_numpy(np.array(picture)).permute(2, 0, 1) / 255
    full = picture.height, picture.width
    scale = min(1.0, _CELL * len(logits) / max(full))
    reduced = max(1, round(full[0] * scale)), max(1, round(full[1] * scale))

    mask = (_resize(torch.from_numpy(logits)[None], reduced, "bicubic") > 0).float()
    small = _resize(colour, reduced)
    fit = _resize(_fit(small, mask), full)
    fitted = (fit[:3] * colour).sum(0) + fit[3]
    smoothed = _resize(functional.avg_pool2d(mask, 3, 1, 1, count_include_pad=False), full)[0]
    trust = ((_separation(small, mask) - _POORLY) / (_WELL - _POORLY)).clamp(0, 1)
    alpha = torch.lerp(smoothed, fitted, _resize(trust, full)[0])
    stretched = ((alpha - _LOW) / (_HIGH - _LOW)).clamp(0, 1)
    return np.asarray((stretched * 255).round().byte().numpy())
