"""bokeh-pick's time at each model size, and its memory on a short and a ten times longer clip.

The path of the installed program is the first argument.
"""

import os
import subprocess
import sys
import time

from media import BUILD, WORK, ffmpeg

USUAL_FRAMES = 48
BOX = "410,20,830,720"  # around the bird on the first frame
# These hold PyTorch's three libraries of kernels to AVX2.
AVX2 = {"ATEN_CPU_CAPABILITY": "avx2", "ONEDNN_MAX_CPU_ISA": "AVX2",
        "MKL_ENABLE_INSTRUCTIONS": "AVX2"}


def measure(frames: int, size: int) -> tuple[float, float]:
    """The whole process's seconds for each frame, and its peak resident memory in MiB."""
    clip = WORK / "pick.mp4"
    # The same frames go forwards and backwards, so that a longer clip has no cut.
    ffmpeg("-i", BUILD / "test-data/cockatoo.mp4", "-an", "-frames:v", frames, "-filter_complex",
           f"trim=end_frame={USUAL_FRAMES},split[a][b];[b]reverse[c];[a][c]concat,"
           f"loop=-1:{2 * USUAL_FRAMES},setpts=N/25/TB", "-r", 25, clip)
    command = [sys.argv[1], str(clip), "--box", BOX, "--cpu", "--size", str(size), "-y",
               "-o", str(WORK / "pick.mkv")]
    limits = AVX2 if "BENCH_CPUFLAGS" in os.environ else {}
    start = time.perf_counter()
    process = subprocess.Popen(command, env={**os.environ, **limits}, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit("bokeh-pick failed")
    return (time.perf_counter() - start) / frames, usage.ru_maxrss / 1024


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    # The long clip uses the smallest size, which keeps the same things in memory and is quickest.
    cases = [(USUAL_FRAMES // 4, 1024), (USUAL_FRAMES, 512), (USUAL_FRAMES, 256),
             (10 * USUAL_FRAMES, 256)]
    results = [measure(*case) for case in cases]
    print("\n| frames | `--size` | seconds a frame | over the first row | peak MiB |")
    print("|" + " --- |" * 5)
    for (frames, size), (seconds, mib) in zip(cases, results):
        print(f"| {frames} | {size} | {seconds:.2f} | {seconds / results[0][0]:.2f} | {mib:.0f} |")


if __name__ == "__main__":
    main()
