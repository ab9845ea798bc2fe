/*
 * Which map each frame of the video gets
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_PAIR_H
#define AVFILTER_BOKEH_PAIR_H

#include "avfilter.h"
#include "framesync.h"

enum { BOKEH_PAIR_TIME, BOKEH_PAIR_FRAME };

/**
 * This takes framesync's options but not its clock, which ticks in the video's time base, cannot
 * count frames, and ends a map at the start of its last frame.
 */
typedef struct BokehPairing {
    int mode;
    AVFrame *map;
    uint64_t serial;  ///< changes whenever the map's content does
    int64_t maps, frames;
    int ended;
    int64_t end;      ///< of the map, in its time base
    int warned;
} BokehPairing;

/**
 * Take the next frame of input 0, and find its map in input 1. Statuses and requests are passed on.
 *
 * @param[out] in  the frame, which the caller then owns, or NULL if none is ready
 * @param[out] map its map, valid until the next call, or NULL if the frame is to pass unblurred
 * @return 0, FFERROR_NOT_READY, or an error
 */
int ff_bokeh_pair(AVFilterContext *ctx, BokehPairing *pairing, const FFFrameSync *options,
                  AVFrame **in, const AVFrame **map);

#endif /* AVFILTER_BOKEH_PAIR_H */
