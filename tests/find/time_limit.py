"""A time limit for each test, so that a hang becomes a failure with a traceback."""

import contextlib
import faulthandler
import os
import signal
import sys
from pathlib import Path

# Every program that a test starts inherits this variable, so it can be found after its parent
# has ended.
MARKER = f"BOKEH_TEST_{os.getpid()}"


def started_processes():
    """The ids of this process's descendants, and of all processes that carry the marker."""
    parents, found = {}, set()
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            pid = int(folder.name)
            parents[pid] = int((folder / "stat").read_bytes().rpartition(b")")[2].split()[1])
            if f"{MARKER}=1".encode() in (folder / "environ").read_bytes().split(b"\0"):
                found.add(pid)
    found.add(os.getpid())
    while children := {pid for pid, parent in parents.items() if parent in found} - found:
        found |= children
    return found - {os.getpid()}


def limit_time(test, seconds=600):
    """Fails the test, and kills the processes that it started, if it runs for too long.

    Call it first in setUp, before os.environ is copied. A test may call it again for another limit.
    """
    def expire(*_):
        for pid in started_processes():
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)
        test.fail(f"the test took more than {seconds} seconds")

    os.environ[MARKER] = "1"
    test.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, expire))
    # The alarm repeats, because subTest catches the failure and goes on to the next case.
    signal.setitimer(signal.ITIMER_REAL, seconds, 5)
    test.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
    # Python runs no signal handler while it is stuck in native code. Then end the whole run.
    faulthandler.dump_traceback_later(2 * seconds + 30, exit=True, file=sys.__stderr__)
    test.addCleanup(faulthandler.cancel_dump_traceback_later)
