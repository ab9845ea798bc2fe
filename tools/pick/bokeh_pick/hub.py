"""Finds the model's files, in a folder or on the Hugging Face hub."""

import json
import logging
import re
from pathlib import Path

from huggingface_hub import hf_hub_download
from huggingface_hub.errors import HfHubHTTPError, LocalEntryNotFoundError

from .common import PickError, first_line

_FILES = ("config.json", "model.safetensors")


def _download(name: str) -> Path:
    """Downloads what is not in the hub's cache yet, with a progress bar."""
    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)  # it would log every retry
    try:
        paths = [Path(hf_hub_download(name, file)) for file in _FILES]
    except Exception as error:  # the hub's client also lets its HTTP library's errors through
        cause = error.__cause__ if isinstance(error.__cause__, HfHubHTTPError) else error
        if isinstance(cause, HfHubHTTPError):
            reason = f"the hub answered with HTTP status {cause.response.status_code}"
        elif isinstance(cause, LocalEntryNotFoundError):
            reason = "the hub cannot be reached"
        else:
            reason = first_line(cause)
        raise PickError(
            f"cannot download the model {name!r}: {reason}. If you have its {_FILES[0]} and "
            f"{_FILES[1]}, give their folder with --model."
        ) from error
    return paths[0].parent


def locate_model(name_or_folder: str) -> Path:
    """Returns a folder that holds a SAM 2 model for video."""
    folder = Path(name_or_folder).expanduser()
    if not folder.is_dir():
        if not re.fullmatch(r"\w[\w.-]*/\w[\w.-]*", name_or_folder):
            raise PickError(
                f"the model {name_or_folder!r} is neither a folder nor a name on the hub "
                "(which has the form OWNER/NAME)"
            )
        folder = _download(name_or_folder)

    for file in _FILES:
        if not (folder / file).is_file():
            raise PickError(f"the model's folder {str(folder)!r} has no {file}")
    try:
        kind = json.loads((folder / _FILES[0]).read_bytes())["model_type"]
    except (ValueError, KeyError, TypeError) as error:
        raise PickError(f"{str(folder / _FILES[0])!r} is not a model's configuration") from error
    if kind != "sam2_video":
        raise PickError(f"the model {name_or_folder!r} is of the type {kind!r}, not 'sam2_video'")
    return folder
