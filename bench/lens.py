"""Depth of field against a lens that Blender traces, beside varblur and Blender's own defocus."""

import subprocess
from pathlib import Path

import numpy as np

from media import WORK, ffmpeg
from pictures import Picture, disc_blur, srgb_of_light

WIDTH, HEIGHT = 640, 360
FOCAL, FSTOP, DISTANCE = 85, 2, 2
RADIUS = FOCAL**2 / (FSTOP * (1000 * DISTANCE - FOCAL)) * WIDTH / 36 / 2  # at infinity
RAW = ["-f", "rawvideo", "-pix_fmt", "gbrpf32le"]
SIZED = [*RAW, "-s", f"{WIDTH}x{HEIGHT}"]
LABELS = "format=yuvj444p,pad=iw:ih+28:0:28," + ",".join(
    f"drawtext=text={name}:fontcolor=white:fontsize=16:x=w*{2 * i + 1}/6-tw/2:y=6"
    for i, name in enumerate(("Traced lens", "bokeh", "Blender Defocus")))


def rendered(scene: str) -> dict[str, Path]:
    folder = WORK / "lens" / scene
    files = {name: folder / f"{name}0001.exr" for name in ("pinhole", "z", "defocus", "truth")}
    if not files["truth"].exists():
        subprocess.run(["blender", "--background", "--python-exit-code", "1", "--python",
                        str(Path(__file__).with_name("lens_scene.py")), "--", scene, str(folder),
                        *map(str, (FOCAL, FSTOP, DISTANCE, WIDTH, HEIGHT))],
                       check=True, stdout=subprocess.DEVNULL)
    return files


def read(*arguments: object, feed: bytes = b"") -> Picture:
    raw = ffmpeg(*arguments, "-frames:v", 1, *RAW, "-", feed=feed)
    return np.frombuffer(raw, np.float32).reshape(3, HEIGHT, WIDTH)


def shown(light: Picture) -> Picture:
    return srgb_of_light(light.clip(0, 1))


def score(scene: str) -> list[Picture]:
    """Prints dB within the blur's reach of a depth edge. Returns truth, ours and a peer."""
    files = rendered(scene)
    radii = RADIUS * (DISTANCE / read("-i", files["z"]) - 1)
    edges = np.hypot(*np.gradient(radii[0])) > 1
    band = disc_blur(edges[None].astype(np.float32), RADIUS)[0] > 1e-4
    lens = f"bokeh=map=distance:focal={FOCAL}:fstop={FSTOP}:distance={DISTANCE}"
    results = [read("-i", files["pinhole"], "-i", files["z"],
                    "-filter_complex", f"{lens}:quality={quality}")
               for quality in ("exact", "normal", "draft")]
    # A square of this half width has the disc's area.
    results.append(read("-i", files["pinhole"], *SIZED, "-i", "-", "-filter_complex",
                        f"varblur=max_r={round(0.886 * RADIUS)}",
                        feed=(np.abs(radii) / RADIUS).astype(np.float32).tobytes()))
    results.append(read("-i", files["defocus"]))
    truth = read("-i", files["truth"])
    errors = [np.mean((shown(result) - shown(truth))[:, band] ** 2) for result in results]
    print(f"| {scene} |", " | ".join(f"{-10 * np.log10(error):.1f}" for error in errors), "|")
    return [truth, results[1], results[-1]]


def main() -> None:
    print("| scene | exact | normal | draft | varblur | Blender's Defocus |\n|" + " --- |" * 6)
    rows = [np.concatenate([shown(picture)[:, 20:240, 190:450] for picture in score(scene)], axis=2)
            for scene in ("hair", "bars")]
    sheet = np.concatenate(rows, axis=1).astype(np.float32)
    ffmpeg(*RAW, "-s", f"{sheet.shape[2]}x{sheet.shape[1]}", "-i", "-", "-vf", LABELS,
           "-q:v", 2, WORK / "lens.jpg", feed=sheet.tobytes())
    print(f"\nDrew {WORK / 'lens.jpg'}")


if __name__ == "__main__":
    main()
