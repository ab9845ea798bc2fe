"""Memory and frame times of a long stream: MPEG-TS over a pipe, with commands as it runs."""

import itertools
import re
import statistics
import subprocess
import sys
from pathlib import Path

from media import FFMPEG, WORK, chosen_clip, ffmpeg

FRAMES = 10_000
FRAMES_A_COMMAND = 100
COMMANDS = ["radius 12", "radius 48", "blades 6", "radius 24+20*sin(t)", "blades 0", "shape ring",
            "radius -1", "shape disc", "radius 300", "radius 24"]


def resident_mib(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) / 1024


def main() -> int:
    loop = WORK / "loop.ts"
    ffmpeg("-i", chosen_clip(), "-an", "-t", 2, "-s", "1280x720", "-c:v", "mpeg2video", loop)
    sender = subprocess.Popen([*FFMPEG, "-nostdin", "-v", "error", "-stream_loop", "-1", "-i", loop,
                               "-c", "copy", "-f", "mpegts", "-"],
                              stdout=subprocess.PIPE)
    assert sender.stdout
    pipe = sender.stdout.fileno()
    # With an input named pipe:, ffmpeg would take no commands on its standard input.
    receiver = subprocess.Popen([*FFMPEG, "-v", "repeat+info", "-nostats",
                                 "-f", "mpegts", "-i", f"/dev/fd/{pipe}", "-frames:v", str(FRAMES),
                                 "-vf", "bench=start,bokeh=24,bench=stop",
                                 "-fps_mode", "passthrough", "-f", "null", "-"],
                                stdin=subprocess.PIPE, stderr=subprocess.PIPE, pass_fds=[pipe],
                                text=True, bufsize=1)
    assert receiver.stdin and receiver.stderr

    times: list[float] = []
    memory: dict[int, float] = {}
    replies: list[bool] = []
    commands = itertools.cycle(COMMANDS)
    for line in receiver.stderr:
        if reply := re.search(r"Command reply .* ret:(-?\d+)", line):
            replies.append(reply[1] == "0")
        if frame := re.search(r"t:([\d.]+) avg:", line):
            times.append(1000 * float(frame[1]))
            if len(times) % FRAMES_A_COMMAND == 0 and len(times) < FRAMES - FRAMES_A_COMMAND:
                memory[len(times)] = resident_mib(receiver.pid)
                receiver.stdin.write(f"cbokeh -1 {next(commands)}\n")
    sender.kill()
    sender.wait()
    if receiver.wait() or len(times) < FRAMES or not any(replies):
        print(f"The stream failed after {len(times)} frames", file=sys.stderr)
        return 1

    print(f"{FRAMES} frames at 720p; {sum(replies)} commands taken, {replies.count(False)} refused")
    print(f"Frame time: median {statistics.median(times):.1f} ms, worst {max(times):.1f} ms")
    print("Resident MiB:", ", ".join(f"{memory[n]:.1f} at {n}" for n in (1000, 2000, 5000, 9800)))
    return 0


if __name__ == "__main__":
    sys.exit(main())
