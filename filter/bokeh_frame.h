/*
 * AVFrames as libbokeh sees them
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_FRAME_H
#define AVFILTER_BOKEH_FRAME_H

#include <bokeh.h>

#include "libavutil/frame.h"

/** The pixel formats that need no conversion, ended by AV_PIX_FMT_NONE. */
extern const int ff_bokeh_pix_fmts[];

/**
 * Describe a frame's samples and tags, without copying them.
 *
 * @return 0, or AVERROR(ENOSYS) if its format is not in ff_bokeh_pix_fmts
 */
int ff_bokeh_image(bokeh_image* image, const AVFrame* frame);

/** Describe only which components a pixel format has. */
void ff_bokeh_layout(bokeh_image* image, int format);

/**
 * @return the quarter turns clockwise, 0 to 3, that make the frame upright by its display matrix,
 *         or AVERROR(ENOENT) if it has none
 */
int ff_bokeh_quarter_turns(const AVFrame* frame);

/** Whether this is a float frame, as from an EXR, that does not say if it is premultiplied. */
int ff_bokeh_alpha_is_in_doubt(const AVFrame* frame);

/** Translate a mask of planes, numbered as in the planar form of the format. */
int ff_bokeh_component_mask(const bokeh_image* image, int planes);

/** Log libbokeh's message if it failed, and return the matching AVERROR or 0. */
int ff_bokeh_result(void* log_ctx, bokeh_status status, const bokeh_error* error);

#endif /* AVFILTER_BOKEH_FRAME_H */
