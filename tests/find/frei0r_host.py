"""Usage: frei0r_host.py PLUGIN WIDTH HEIGHT CLIPS TIME...

Does as an editor does: makes an instance for each clip, renders a portrait at each time, and frees
nothing. Prints the process's resident megabytes after each clip.
"""

import ctypes
import sys
from pathlib import Path

import numpy as np

FIND_PERSON, FIND_DEPTH = 15, 16

plugin = ctypes.CDLL(sys.argv[1])
plugin.f0r_construct.restype = ctypes.c_void_p
width, height, clips = map(int, sys.argv[2:5])
source = np.random.default_rng(1).integers(60, 256, (height, width, 4), dtype="u1")
result = source.copy()
for _ in range(clips):
    instance = ctypes.c_void_p(plugin.f0r_construct(width, height))
    for parameter in (FIND_PERSON, FIND_DEPTH):
        plugin.f0r_set_param_value(instance, ctypes.byref(ctypes.c_double(1)), parameter)
    for time in sys.argv[5:]:
        plugin.f0r_update(instance, ctypes.c_double(float(time)), source.ctypes, result.ctypes)
    print(int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1000)
