"""The window in which the user steps through the clip, clicks on subjects and sees their masks."""

import tkinter as tk
from concurrent.futures import Future, ThreadPoolExecutor
from tkinter import ttk

import numpy as np
from PIL import Image, ImageTk

from .clip import Clip
from .common import Logits, PickError
from .picks import Kind, Pick, Subject, group_by_subject
from .tracking import Model, key_masks

_HELP = (
    "Click on a subject, or drag a box around it. To correct the last subject on any frame, "
    "Shift+click on a missing part, or right-click on a wrong part. "
    "The arrow keys step through the clip."
)
_COLOURS = ("#00d0ff", "#ffd000", "#ff50e0", "#50ff60")  # one for each subject, in turn
_TINT = 110  # the opacity of a mask, out of 255
_SHORTEST_DRAG = 8  # in pixels of the screen; a shorter one is a click
_POLL_MS = 50

KeyMasks = dict[int, Logits]


class _Previews:
    """Runs the model on another thread, so that the window responds meanwhile."""

    def __init__(self, model: Model, clip: Clip) -> None:
        self._model, self._clip = model, clip
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._results: dict[tuple[Pick, ...], Future[KeyMasks]] = {}

    def of(self, subject: Subject) -> Future[KeyMasks]:
        key = tuple(subject)
        if key not in self._results:
            frame_of = self._clip.frame_of
            self._results[key] = self._worker.submit(key_masks, self._model, subject, frame_of)
        return self._results[key]

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)


class _Window:
    def __init__(self, screen: tk.Tk, clip: Clip, previews: _Previews, picks: list[Pick]) -> None:
        self.picks = picks
        self.accepted = False
        self._screen, self._clip, self._previews = screen, clip, previews
        self._frame = tk.IntVar(screen, clip.frame_of(picks[-1]) if picks else 0)
        self._press = 0, 0
        self._drawn: object = None  # a summary of what the canvas shows
        self._photo: ImageTk.PhotoImage | None = None  # Tk does not keep a reference of its own

        video = clip.video
        shown_width = video.width * float(video.pixel_aspect)
        zoom = min(
            min(0.9 * screen.winfo_screenwidth(), 1280) / shown_width,
            min(0.9 * screen.winfo_screenheight() - 140, 900) / video.height,
        )
        self._size = max(1, round(shown_width * zoom)), max(1, round(video.height * zoom))
        self._lay_out()
        self._bind()
        self._poll()

    def _lay_out(self) -> None:
        screen, (width, height) = self._screen, self._size
        screen.title(f"bokeh-pick: {self._clip.video.path.name}")
        screen.resizable(False, False)
        panel = ttk.Frame(screen)
        panel.pack()
        self._canvas = tk.Canvas(panel, width=width, height=height, highlightthickness=0)
        self._canvas.configure(cursor="crosshair")
        self._canvas.pack()
        if len(self._clip) > 1:
            slider = tk.Scale(panel, to=len(self._clip) - 1, variable=self._frame, takefocus=0)
            slider.configure(orient="horizontal", showvalue=False)
            slider.pack(fill="x")
        ttk.Label(panel, text=_HELP, wraplength=max(width, 640) - 16).pack(fill="x", padx=8, pady=4)
        ttk.Button(panel, text="Make the matte (Enter)", command=self._accept).pack(
            side="right", padx=8, pady=8
        )
        ttk.Button(panel, text="Undo (Backspace)", command=self._undo).pack(side="right")
        self._status = ttk.Label(panel)
        self._status.pack(side="left", padx=8)

    def _bind(self) -> None:
        screen, canvas = self._screen, self._canvas
        canvas.bind("<ButtonPress-1>", self._start_drag)
        canvas.bind("<B1-Motion>", self._drag)
        canvas.bind("<ButtonRelease-1>", self._end_drag)
        canvas.bind("<Shift-ButtonRelease-1>", lambda event: self._pick("add", event.x, event.y))
        for button in ("<Button-2>", "<Button-3>"):  # the right button is number 2 on macOS
            canvas.bind(button, lambda event: self._pick("remove", event.x, event.y))
        screen.bind("<Left>", lambda _: self._step(-1))
        screen.bind("<Right>", lambda _: self._step(1))
        screen.bind("<Shift-Left>", lambda _: self._step(-10))
        screen.bind("<Shift-Right>", lambda _: self._step(10))
        screen.bind("<BackSpace>", lambda _: self._undo())
        screen.bind("<Return>", lambda _: self._accept())
        screen.bind("<Escape>", lambda _: screen.quit())
        screen.protocol("WM_DELETE_WINDOW", screen.quit)

    def _step(self, frames: int) -> None:
        self._frame.set(min(max(self._frame.get() + frames, 0), len(self._clip) - 1))

    def _undo(self) -> None:
        del self.picks[-1:]

    def _accept(self) -> None:
        if self.picks:
            self.accepted = True
            self._screen.quit()

    def _start_drag(self, event: "tk.Event[tk.Canvas]") -> None:
        self._press = event.x, event.y

    def _drag(self, event: "tk.Event[tk.Canvas]") -> None:
        self._canvas.delete("drag")
        self._canvas.create_rectangle(*self._press, event.x, event.y, outline="white", tags="drag")

    def _end_drag(self, event: "tk.Event[tk.Canvas]") -> None:
        left, right = sorted((self._press[0], event.x))
        top, bottom = sorted((self._press[1], event.y))
        if min(right - left, bottom - top) < _SHORTEST_DRAG:
            self._pick("point", *self._press)
        else:
            self._pick("box", left, top, right, bottom)

    def _pick(self, kind: Kind, *on_canvas: int) -> None:
        """Adds a pick on the current frame, from (x, y) pairs in pixels of the canvas."""
        self._canvas.delete("drag")
        if kind in ("add", "remove") and not self.picks:
            return
        sides = self._clip.video.width, self._clip.video.height
        coordinates = [
            min(max(int((value + 0.5) * sides[i % 2] / self._size[i % 2]), 0), sides[i % 2] - 1)
            for i, value in enumerate(on_canvas)
        ]
        if kind == "box":  # its right and bottom edges lie beyond its last pixels
            coordinates[2:] = [value + 1 for value in coordinates[2:]]
        self.picks.append(Pick(kind, tuple(coordinates), self._seconds()))

    def _seconds(self) -> float:
        frame = self._frame.get()
        return round(float(self._clip.seconds(frame)), 3) if frame else 0

    def _poll(self) -> None:
        """Draws the window again if the frame or the picks have changed, or a mask is ready."""
        subjects = group_by_subject(self.picks)
        previews = [self._previews.of(subject) for subject in subjects]
        ready = [preview if preview.done() else None for preview in previews]
        state = self._frame.get(), tuple(self.picks), ready
        if state != self._drawn:
            self._drawn = state
            self._draw(subjects, ready)
        self._screen.after(_POLL_MS, self._poll)

    def _draw(self, subjects: list[Subject], previews: list[Future[KeyMasks] | None]) -> None:
        frame = self._frame.get()
        picture = self._clip.picture(frame).resize(self._size, Image.Resampling.BICUBIC)
        status = f"Subjects: {len(subjects)}"
        self._canvas.delete("all")
        for number, (subject, preview) in enumerate(zip(subjects, previews, strict=True)):
            colour = _COLOURS[number % len(_COLOURS)]
            if preview is None:
                status = "Finding the outline..."
            elif error := preview.exception():
                status = f"Error: {error}"
            elif frame in preview.result():
                logits = Image.fromarray(preview.result()[frame]).resize(self._size)
                tint = (np.asarray(logits) > 0).astype(np.uint8) * _TINT
                picture.paste(colour, mask=Image.fromarray(tint))
            for pick in subject:
                if self._clip.frame_of(pick) == frame:
                    self._mark(pick, colour)
        self._photo = ImageTk.PhotoImage(picture, master=self._screen)
        self._canvas.tag_lower(self._canvas.create_image(0, 0, image=self._photo, anchor="nw"))
        place = f"Frame {frame + 1} of {len(self._clip)}, at {self._seconds():.3f} s."
        self._status.configure(text=f"{place}  {status}")

    def _mark(self, pick: Pick, colour: str) -> None:
        sides = self._clip.video.width, self._clip.video.height
        at = [value * self._size[i % 2] / sides[i % 2] for i, value in enumerate(pick.coordinates)]
        if pick.kind == "box":
            self._canvas.create_rectangle(at, outline=colour, width=2)
        else:
            fill = "red" if pick.kind == "remove" else colour
            x, y = at
            self._canvas.create_oval(
                x - 6, y - 6, x + 6, y + 6, fill=fill, outline="white", width=2
            )


def ask_for_subjects(
    screen: tk.Tk, model: Model, clip: Clip, given: list[Subject]
) -> list[Subject]:
    """Shows the window, starting from the given subjects, until the user accepts or closes it."""
    previews = _Previews(model, clip)
    try:
        window = _Window(screen, clip, previews, [pick for subject in given for pick in subject])
        screen.deiconify()
        screen.focus_force()
        screen.mainloop()
    finally:
        screen.destroy()
        previews.close()
    if not window.accepted:
        raise PickError("the window was closed, so no matte was written")
    return group_by_subject(window.picks)
