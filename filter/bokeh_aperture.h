/*
 * Loading a picture of the aperture
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_APERTURE_H
#define AVFILTER_BOKEH_APERTURE_H

#include <bokeh.h>

/** Make a shape of the first picture in a local file. A failure is logged with its cause. */
int ff_bokeh_load_aperture(void* log_ctx, const char* path, bokeh_shape** shape);

#endif /* AVFILTER_BOKEH_APERTURE_H */
