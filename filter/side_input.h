/*
 * Inputs that have no say in a filter's output format
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_SIDE_INPUT_H
#define AVFILTER_SIDE_INPUT_H

/**
 * Where a graph has a choice, it gives a filter's output the format, range and matrix of any input
 * that has only one. It passes over a pad with this flag, so that a grey map cannot make the video
 * grey.
 */
#define AVFILTERPAD_FLAG_SIDE_INPUT (1 << 15)

#endif /* AVFILTER_SIDE_INPUT_H */
