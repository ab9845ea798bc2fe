/*
 * What differs between the FFmpeg series that the bokeh filter builds in
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_COMPAT_H
#define AVFILTER_BOKEH_COMPAT_H

#include "libavutil/frame.h"
#include "version_major.h"

#if LIBAVFILTER_VERSION_MAJOR < 10 /* 5.1 */
#include "internal.h"
#define BOKEH_IS_INTERLACED(frame) ((frame)->interlaced_frame)
#define BOKEH_FRAME_RATE(link) ((link)->frame_rate)
#define BOKEH_SYNCS_TO_NEAREST(fs) 0
#else
#define BOKEH_IS_INTERLACED(frame) (!!((frame)->flags & AV_FRAME_FLAG_INTERLACED))
#define BOKEH_FRAME_RATE(link) (ff_filter_link(link)->frame_rate)
#define BOKEH_SYNCS_TO_NEAREST(fs) ((fs)->opt_ts_sync_mode == TS_NEAREST)
#endif

/* In 5.1, only the first frame of a stream carries the stream's display matrix, and ffmpeg leaves
 * a picture's own matrix on the frame after it has turned the picture upright. */
#define BOKEH_HAVE_MATRIX_ON_EVERY_FRAME (LIBAVFILTER_VERSION_MAJOR >= 10)

/* From 7.1, links negotiate their matrix and range. */
#define BOKEH_HAVE_LINK_COLOUR (LIBAVFILTER_VERSION_MAJOR >= 10)

/* From 8.1, frames and links say whether alpha is premultiplied. */
#define BOKEH_HAVE_ALPHA_MODE (LIBAVFILTER_VERSION_MAJOR >= 11)

/* From 8.1, a filter's public fields are a struct within its private ones, and a helper
 * has another name. */
#if LIBAVFILTER_VERSION_MAJOR >= 11
#define BokehFilter FFFilter
#define BOKEH_PUBLIC(field) p.field
#define BOKEH_FORMAT_IS_IN ff_pixfmt_is_in
#else
#define BokehFilter AVFilter
#define BOKEH_PUBLIC(field) field
#define BOKEH_FORMAT_IS_IN ff_fmt_is_in
#endif

#endif /* AVFILTER_BOKEH_COMPAT_H */
