"""bokeh-pick makes a matte of the subjects that the user picks in a video.

main.py runs these steps in order:

1. arguments.py and picks.py read the command line.
2. video.py decodes the input, and clip.py keeps a small copy of each frame on disk.
3. hub.py finds or downloads SAM 2.1, and model.py runs it.
4. window.py lets the user click on subjects, if the command line has none.
5. scenes.py finds the cuts, and tracking.py follows each subject between them.
6. refine.py fits each mask to the edges of the picture, and output.py writes the matte.
7. commands.py prints the ffmpeg command that uses the matte.

Only model.py and refine.py import PyTorch, which takes several seconds to load.
"""
