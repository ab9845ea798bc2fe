"""A peer: blurs each plane of a yuv420p Y4M file with a true disc, by OpenCV's filter2D.

Usage: filter2d.py CLIP RADIUS PASSES
"""

import sys

import cv2
import numpy as np


def blur_clip(path: str, radius: int) -> None:
    with open(path, "rb") as clip:
        tags = {word[:1]: word[1:] for word in clip.readline().split()}
        width, height = int(tags[b"W"]), int(tags[b"H"])
        while clip.readline():
            for scale in (1, 2, 2):
                rows, columns = height // scale, width // scale
                plane = np.frombuffer(clip.read(rows * columns), "u1").reshape(rows, columns)
                side = 2 * (radius // scale) + 1
                disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)).astype("f4")
                cv2.filter2D(plane, -1, disc / disc.sum(), borderType=cv2.BORDER_REFLECT)


if __name__ == "__main__":
    cv2.setNumThreads(2)
    for _ in range(int(sys.argv[3])):
        blur_clip(sys.argv[1], int(sys.argv[2]))
