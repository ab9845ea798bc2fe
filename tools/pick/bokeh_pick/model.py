"""Runs SAM 2.1 through transformers: once to outline a pick, and then to follow that outline."""

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import torch
import transformers
from PIL import Image
from transformers import Sam2Model, Sam2VideoConfig, Sam2VideoInferenceSession, Sam2VideoModel

from .appearance import Appearance
from .arguments import CPU_SIZE, FULL_SIZE
from .clip import Clip
from .common import Logits, PickError, first_line, tell
from .picks import Pick

# SAM 2.1 takes pictures that are normalised with the statistics of ImageNet.
_MEAN = torch.tensor([0.485, 0.456, 0.406]).view(3, 1, 1)
_DEVIATION = torch.tensor([0.229, 0.224, 0.225]).view(3, 1, 1)

# How many recent frames the model compares each new frame with, beside the picked frame. It was
# trained with 6. The comparison is half of all the work, so a CPU uses fewer.
_GPU_MEMORIES = 6
_CPU_MEMORIES = 2

_OUTSIDE = -32.0  # a logit that is far from any subject


def _logits(tensor: torch.Tensor) -> Logits:
    return np.asarray(tensor.squeeze().float().cpu().numpy())


def _choose_mask(masks: torch.Tensor, ratings: torch.Tensor) -> torch.Tensor:
    """Chooses among the masks that the model offers for one click: a whole thing and two parts.

    The model often rates a part highest, such as a car's door, but a lens focuses on the whole. So
    the largest mask is taken. The exception is when the largest mask is vague and the model is
    certain of a smaller mask, as when the largest joins a ball to the person behind it.
    """
    # SAM's stability score: how little a mask changes when its threshold moves.
    stability = (masks > 1).sum(dim=(1, 2)) / (masks > -1).sum(dim=(1, 2)).clamp(min=1)
    areas = (masks > 0).sum(dim=(1, 2))
    certain = (stability > 0.97) & (ratings > 0.93)
    if stability[areas.argmax()] < 0.85 and certain.any():
        areas = areas * certain
    return masks[areas.argmax()]


def _set_size(config: Any, size: int) -> None:
    """Changes every entry of a model's configuration that depends on the size of its input."""
    config.image_size = config.prompt_encoder_config.image_size = size
    config.vision_config.backbone_config.image_size = [size, size]
    config.vision_config.backbone_feature_sizes = [[size // step] * 2 for step in (4, 8, 16)]
    config.memory_attention_rope_feat_sizes = [size // 16] * 2


class Sam:
    """SAM 2.1, applied to the frames of one clip."""

    def __init__(self, folder: Path, clip: Clip, size: int | None, cpu_only: bool) -> None:
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        gpu = None if cpu_only else torch.accelerator.current_accelerator(check_available=True)
        self.device = gpu or torch.device("cpu")
        self.size = size or (FULL_SIZE if gpu else CPU_SIZE)
        self._memories = _GPU_MEMORIES if gpu else _CPU_MEMORIES
        self._folder = folder
        self.clip = clip
        # The image encoder's results for the latest frame, which all subjects share.
        self._embeddings: tuple[int, list[torch.Tensor]] | None = None
        self._features: tuple[int, dict[str, Any]] | None = None

    @torch.inference_mode()
    def outline(self, frame: int, picks: list[Pick]) -> Logits:
        """The mask of the subject that these picks describe. This always runs at the full size."""
        if self._embeddings is None or self._embeddings[0] != frame:
            encode = self._image_model.get_image_embeddings
            tell(f"outlining {picks[0]}")
            self._embeddings = frame, encode(self._pixels(frame, FULL_SIZE))
        first, *corrections = picks
        if corrections:
            prompts = self._correction_prompts(self.outline(frame, picks[:-1]), corrections)
        elif first.kind == "box":
            prompts = {"input_boxes": self._scaled([first], FULL_SIZE).view(1, 1, 4)}
        else:
            points, labels = self._points([first], FULL_SIZE)
            prompts = {"input_points": points, "input_labels": labels}
        is_one_click = first.kind == "point" and not corrections
        result = self._image_model(
            image_embeddings=self._embeddings[1], multimask_output=is_one_click, **prompts
        )
        return _logits(_choose_mask(result.pred_masks[0, 0], result.iou_scores[0, 0]))

    def follow(self, frame: int, mask: Logits) -> "Follower":
        """Starts to follow the subject that has this mask on this frame."""
        return Follower(self, frame, mask)

    def correct(self, picked_frame: int, mask: Logits, frame: int, picks: list[Pick]) -> Logits:
        """The mask of a subject on another frame, from its picked mask and corrections there."""
        return self.follow(picked_frame, mask).correct(frame, *self._points(picks, self.size))

    @cached_property
    def video_model(self) -> Any:
        model = self._load(Sam2VideoModel, self.size)
        model.num_maskmem = self._memories + 1
        return model

    @torch.inference_mode()
    def features(self, frame: int) -> dict[str, Any]:
        """The encoded frame, in the form that a tracking session keeps in its cache."""
        if self._features is None or self._features[0] != frame:
            encoded = self.video_model.get_image_features(self._pixels(frame, self.size))
            self._features = (
                frame,
                {
                    "vision_feats": encoded.fpn_hidden_states,
                    "vision_pos_embeds": encoded.fpn_position_encoding,
                },
            )
        return self._features[1]

    @cached_property
    def _image_model(self) -> Any:
        return self._load(Sam2Model, FULL_SIZE)

    def _load(self, kind: type[Sam2Model | Sam2VideoModel], size: int) -> Any:
        name = repr(str(self._folder))
        try:
            config = Sam2VideoConfig.from_pretrained(self._folder)
            _set_size(config, size)
            loaded: Any = kind.from_pretrained(
                self._folder, config=config, dtype=torch.float32, output_loading_info=True
            )
        except Exception as error:  # each library that reads a file has its own error types
            raise PickError(f"cannot load the model in {name}: {first_line(error)}") from error
        model, report = loaded
        if report["missing_keys"]:  # transformers would fill them with random numbers
            raise PickError(f"the model in {name} lacks the weights {min(report['missing_keys'])}")
        return model.to(self.device)

    def _correction_prompts(self, before: Logits, picks: list[Pick]) -> dict[str, torch.Tensor]:
        """The prompts for correcting a mask: the points, the mask itself, and a box around it.

        The box stands in for the user's first click. From that click and a correction together,
        the model may take a small part of the subject.
        """
        mask = torch.from_numpy(before).to(self.device)
        points, labels = self._points(picks, FULL_SIZE)
        prompts = {"input_masks": mask[None, None], "input_points": points, "input_labels": labels}
        inside = (mask > 0).nonzero().flip(1) * (FULL_SIZE / len(mask))
        if len(inside):
            corners = torch.cat([inside, points[labels == 1]])
            prompts["input_boxes"] = torch.cat([corners.amin(0), corners.amax(0)]).view(1, 1, 4)
        return prompts

    def _pixels(self, frame: int, size: int) -> torch.Tensor:
        picture = self.clip.picture(frame).resize((size, size), Image.Resampling.BILINEAR)
        pixels = torch.from_numpy(np.array(picture)).permute(2, 0, 1) / 255
        return ((pixels - _MEAN) / _DEVIATION)[None].to(self.device)

    def _scaled(self, picks: list[Pick], size: int) -> torch.Tensor:
        """The picks' (x, y) pairs, in pixels of the model's square input."""
        video = self.clip.video
        pairs = torch.tensor([pick.coordinates for pick in picks], dtype=torch.float32).view(-1, 2)
        return (pairs * size / torch.tensor([video.width, video.height])).to(self.device)

    def _points(self, picks: list[Pick], size: int) -> tuple[torch.Tensor, torch.Tensor]:
        """The coordinates of points, and their labels: 1 on the subject and 0 off it."""
        labels = torch.tensor([[[int(pick.kind != "remove") for pick in picks]]])
        return self._scaled(picks, size)[None, None], labels.to(self.device)


class Follower:
    """Follows one subject from a frame on which its mask is known, in either direction of time.

    It wraps a tracking session of transformers, which holds the model's memory of earlier frames.
    The frames are numbered in the order of their arrival, so the session always runs forwards.
    """

    _OBJECT = 0  # Each session has one object, so this is both its ID and its index.

    @torch.inference_mode()
    def __init__(self, model: Sam, frame: int, mask: Logits) -> None:
        self._model = model
        self._session = Sam2VideoInferenceSession(
            inference_device=model.device, inference_state_device=model.device, dtype=torch.float32
        )
        self._session.obj_id_to_idx(self._OBJECT)
        enlarged = torch.nn.functional.interpolate(
            torch.from_numpy(mask)[None, None], (model.size, model.size), mode="bilinear"
        )
        self._step = 0
        self._session.add_mask_inputs(self._OBJECT, self._step, enlarged > 0)
        self._session.obj_with_new_inputs = [self._OBJECT]
        self.first_mask = self._run(frame)  # the given mask, at the size of those that follow
        self._appearance = Appearance(model.clip.picture(frame), self.first_mask)
        self._step += 1

    @torch.inference_mode()
    def advance(self, frame: int) -> Logits:
        """The subject's mask on the next frame, which is empty while the subject is hidden."""
        mask = self._run(frame)
        if not self._appearance.accepts(self._model.clip.picture(frame), mask):
            # The next frame takes this one's place in the session. So when the subject comes back,
            # the model's memory still holds the last frames that showed the subject.
            return np.full_like(mask, _OUTSIDE)
        self._step += 1
        self._forget_old_frames()
        return mask

    @torch.inference_mode()
    def correct(self, frame: int, points: torch.Tensor, labels: torch.Tensor) -> Logits:
        # The session takes points as a correction only on a frame that it has already tracked.
        self._run(frame)
        prompts = {"point_coords": points, "point_labels": labels}
        self._session.add_point_inputs(self._OBJECT, self._step, prompts)
        self._session.obj_with_new_inputs = [self._OBJECT]
        return self._run(frame)

    def _run(self, frame: int) -> Logits:
        # With the encoded frame in its cache, the session never looks at the frame's pixels.
        self._session.cache.cache_vision_features(self._step, self._model.features(frame))
        result = self._model.video_model(self._session, self._step, frame=torch.empty(0))
        return _logits(result.pred_masks)

    def _forget_old_frames(self) -> None:
        """Keeps memory flat: left alone, a session holds the results of every frame."""
        # The model reads a summary of the latest max_object_pointers_in_encoder frames only.
        stale = self._step - self._model.video_model.config.max_object_pointers_in_encoder - 1
        session = self._session
        session.output_dict_per_obj[self._OBJECT]["non_cond_frame_outputs"].pop(stale, None)
        session.frames_tracked_per_obj[self._OBJECT].pop(stale, None)
        session.processed_frames = {}
