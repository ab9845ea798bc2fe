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

#define BOKEH_MAX_MAPS 2

/** One of the inputs after the first. */
typedef struct BokehMapInput {
  AVFilterLink* link;
  AVFrame* map;
  uint64_t serial;  ///< changes whenever the map's content does
  int64_t maps;
  int ended;
  int64_t end;  ///< in the link's time base
  int warned;
} BokehMapInput;

/**
 * This takes framesync's options but not its clock, which ticks in the video's time base, cannot
 * count frames, and ends a map at the start of its last frame.
 */
typedef struct BokehPairing {
  int mode;
  int64_t frames;
  BokehMapInput in[BOKEH_MAX_MAPS];
} BokehPairing;

/**
 * Take the next frame of input 0, and find its map in each other input. Statuses and requests are
 * passed on. The maps are in the pairing until the next call.
 *
 * @param[out] in       the frame, which the caller then owns, or NULL if none is ready
 * @param[out] has_maps 0 if the frame is to pass unblurred
 * @return 0, FFERROR_NOT_READY, or an error
 */
int ff_bokeh_pair(AVFilterContext* ctx, BokehPairing* pairing, const FFFrameSync* options,
                  AVFrame** in, int* has_maps);

#endif /* AVFILTER_BOKEH_PAIR_H */
