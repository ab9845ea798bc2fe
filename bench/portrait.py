"""Speed of the portrait mode beside gblur, from given maps and from those that `find` makes."""

import os

from media import SKIMAGE, WORK, ffmpeg
from release import MOVING_DEPTH, MOVING_MATTE, draw_moving_maps
from speed import FRAMES, GBLUR, Run, measure, prepare

ROUNDS = 3
PERSON = WORK / "person.y4m"

CASES = [
    *(Run(f"bokeh=24:map=portrait:quality={quality}", second_input=MOVING_MATTE,
          third_input=MOVING_DEPTH, passes=2) for quality in ("normal", "draft")),
    *(Run(f"bokeh=24:find={what}:quality={quality}", clip=PERSON, passes=2)
      for what in ("person", "portrait") for quality in ("normal", "draft")),
]


def film_a_person() -> None:
    """The models need a real person, so the camera pans over a photograph of one."""
    ffmpeg("-loop", 1, "-i", SKIMAGE / "astronaut.png", "-frames:v", FRAMES,
           "-vf", "scale=2000:2000,crop=1920:1080:2*n:0,setsar=1,format=yuv420p", PERSON)


if __name__ == "__main__":
    prepare()
    draw_moving_maps()
    film_a_person()
    os.sync()
    gblur, *times = measure([Run(GBLUR, passes=3), *CASES], ROUNDS)
    print(f"gblur makes {1000 / gblur:.0f} frames a second.\n")
    print("| filter | frames/s | over gblur |\n|" + " --- |" * 3)
    for run, ms in zip(CASES, times):
        print(f"| `{run.filters}` | {1000 / ms:.0f} | {gblur / ms:.2f} |")
