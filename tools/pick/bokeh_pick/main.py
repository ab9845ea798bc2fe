"""The steps of one run, and how failures and interruptions end it."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from tempfile import TemporaryFile
from types import FrameType
from typing import TYPE_CHECKING, BinaryIO

import av
import numpy as np
from numpy.typing import NDArray

from .arguments import Arguments, parse_arguments
from .clip import Clip
from .commands import ffmpeg_command, pick_command
from .common import Logits, PickError, first_line, progress, tell
from .hub import locate_model
from .masks import Masks
from .output import check_output, is_png, write_matte
from .picks import Subject, check_inside
from .scenes import find_scenes
from .tracking import Model, Track, absences, follow_subjects, key_masks
from .video import Video

if TYPE_CHECKING:
    import tkinter

MasksOfFrame = Callable[[int], list[Logits]]


def _report_gaps(clip: Clip, scenes: list[list[range]], tracks: list[Track]) -> None:
    """Says which shots stay black, which a user who did not expect a cut would otherwise miss."""
    keys = {frame for track in tracks for frame in track.keys}
    starts = sorted(
        shot.start
        for scene in scenes
        if not any(key in shot for shot in scene for key in keys)
        for shot in scene
    )
    if starts:
        times = ", ".join(f"{float(clip.seconds(start)):.3f}" for start in starts[:10])
        tell(
            "subjects are not followed across a cut, so the matte is black in the shots that "
            f"start at {times}{', ...' * (len(starts) > 10)} seconds. To keep a subject in one "
            "of those shots, pick it there too."
        )


def _report_absences(clip: Clip, subject: Subject, track: Track) -> None:
    """The tool cannot tell a subject that is hidden from one that the model has lost."""
    runs = absences(track, len(clip))
    if runs:
        times = ", ".join(
            f"{float(clip.seconds(run[0])):.3f} to {float(clip.seconds(run[-1])):.3f}"
            for run in runs[:10]
        )
        tell(
            f"the subject of {subject[0]} was not seen from {times}{', ...' * (len(runs) > 10)} "
            "seconds. If it is in view there, point to it with --add X,Y@SECONDS."
        )


def _report_ignored_corrections(clip: Clip, subject: Subject, keys: dict[int, Logits]) -> None:
    """The model weighs a correction against what it sees, and may decide against it."""
    for pick in subject[1:]:
        mask = keys[clip.frame_of(pick)]
        x, y = pick.coordinates
        row, column = int(y * len(mask) / clip.video.height), int(x * len(mask) / clip.video.width)
        if (mask[row, column] > 0) != (pick.kind == "add"):
            tell(f"warning: the model did not follow {pick}. More points near it may help.")


def _find_masks(
    model: Model, clip: Clip, subjects: list[Subject], new_scratch: Callable[[], BinaryIO]
) -> MasksOfFrame:
    """Runs the model, and returns a function that gives all the subjects' masks on a frame."""
    keys = [key_masks(model, subject, clip.frame_of) for subject in subjects]
    for subject, masks in zip(subjects, keys, strict=True):
        _report_ignored_corrections(clip, subject, masks)
    if len(clip) == 1:
        return lambda frame: [masks[frame] for masks in keys]

    tracks = [Track(masks, Masks(new_scratch(), len(clip))) for masks in keys]
    scenes = find_scenes(clip.picture, len(clip), float(clip.video.rate))
    _report_gaps(clip, scenes, tracks)
    follow_subjects(model, tracks, scenes)
    for subject, track in zip(subjects, tracks, strict=True):
        _report_absences(clip, subject, track)
    return lambda frame: [mask for t in tracks if (mask := t.masks.get(frame)) is not None]


def _mattes(clip: Clip, masks_of: MasksOfFrame) -> Iterator[NDArray[np.uint8]]:
    """Decodes the video again at its full size, and refines each frame's masks into a matte."""
    from .refine import refine  # imports PyTorch

    video = clip.video
    count = 0
    with progress("Writing", len(clip), delay=1) as bar:
        for count, frame in enumerate(video.frames(), start=1):
            if count > len(clip):
                break
            if masks := masks_of(count - 1):
                picture = video.upright(frame, video.width, video.height)
                yield refine(np.maximum.reduce(masks), picture)
            else:
                yield np.zeros((video.height, video.width), np.uint8)
            bar.update()
    if count != len(clip):
        raise PickError(f"{str(video.path)!r} changed while it was being read")


def _open_screen() -> "tkinter.Tk":
    """Connects to the display. No window is shown yet."""
    remedy = "Pick with --point X,Y or --box LEFT,TOP,RIGHT,BOTTOM instead."
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise PickError(f"there is no display for a window. {remedy}")
    try:
        import tkinter
    except ImportError as error:
        missing = "the window needs Python's tkinter (on Debian, the package python3-tk)."
        raise PickError(f"{missing} {remedy}") from error
    try:
        screen = tkinter.Tk(className="bokeh-pick")
    except tkinter.TclError as error:
        raise PickError(f"cannot open a window: {first_line(error)}. {remedy}") from error
    screen.withdraw()
    return screen


def _run(arguments: Arguments, new_scratch: Callable[[], BinaryIO]) -> None:
    # Everything that can be checked without the model is checked before PyTorch is loaded.
    check_output(arguments.output, arguments.input, arguments.overwrite)
    subjects = arguments.subjects
    picks = [pick for subject in subjects for pick in subject]
    video = Video(arguments.input)
    for pick in picks:
        check_inside(pick, video.width, video.height)
    screen = None
    if arguments.window or not subjects:
        screen = _open_screen()
    clip = Clip(video, new_scratch())
    if is_png(arguments.output) and len(clip) > 1:
        raise PickError(f"the input has {len(clip)} frames, so the matte must be a .mkv file")
    for pick in picks:
        clip.frame_of(pick)
    folder = locate_model(arguments.model)
    if video.damaged:
        tell(f"{str(video.path)!r} is damaged. The matte has the {len(clip)} frames that decode.")

    from .model import Sam

    model = Sam(folder, clip, arguments.size, arguments.cpu)
    if screen is not None:
        from .window import ask_for_subjects

        subjects = ask_for_subjects(screen, model, clip, subjects)
        tell("this command makes the same matte with no window:")
        print(pick_command(arguments, subjects), flush=True)
    masks_of = _find_masks(model, clip, subjects, new_scratch)
    write_matte(arguments.output, arguments.overwrite, clip, _mattes(clip, masks_of))
    tell(f"wrote {str(arguments.output)!r}. This command blurs all but your subjects:")
    print(ffmpeg_command(clip, arguments.output))


def _run_with_scratch_files(arguments: Arguments) -> None:
    """Scratch files have no name, so they vanish however the process ends.

    They are in the matte's folder because the system's folder for them is often held in memory.
    """
    folder = arguments.output.parent
    with ExitStack() as stack:

        def close(file: BinaryIO) -> None:
            with suppress(OSError):  # on a full disk, data that nobody needs now fails to flush
                file.close()

        def new_scratch() -> BinaryIO:
            file = TemporaryFile(dir=folder)  # noqa: SIM115 (the stack closes it)
            stack.callback(close, file)
            return file

        try:
            _run(arguments, new_scratch)
        except (OSError, av.FFmpegError) as error:
            raise PickError(
                f"cannot make {str(arguments.output)!r}: {first_line(error)}"
            ) from error


class _Interrupted(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


def _interrupt(number: int, _frame: FrameType | None) -> None:
    raise _Interrupted(number)


def main() -> int:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        # A signal that is being ignored, as under nohup, stays ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), _interrupt)
    try:
        _run_with_scratch_files(parse_arguments(sys.argv[1:]))
    except PickError as error:
        tell(f"error: {error}")
        return 1
    except MemoryError:
        tell("error: there is not enough memory")
        return 1
    except _Interrupted as interruption:
        tell("interrupted, so no matte was written")
        # Ending by the signal itself lets a calling shell script stop too.
        signal.signal(interruption.number, signal.SIG_DFL)
        os.kill(os.getpid(), interruption.number)
        return 128 + interruption.number
    return 0
