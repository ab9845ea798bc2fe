/*
 * The option preset of the bokeh filter
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_PRESET_H
#define AVFILTER_BOKEH_PRESET_H

#include <string.h>

#include <bokeh.h>

#include "libavutil/avstring.h"
#include "libavutil/bprint.h"
#include "libavutil/opt.h"
#include "avfilter.h"
#include "bokeh_frame.h"

/** The value that a numeric option of a preset has as long as the user has not given it. */
#define BOKEH_UNSET (-2)

/* Prints ":name=value", with the value's name if it has one. */
static inline void bokeh_print_option(AVFilterContext *ctx, AVBPrint *to, const char *name, double value)
{
    for (const AVOption *o = NULL; (o = av_opt_next(ctx->priv, o));) {
        if (o->type == AV_OPT_TYPE_CONST && !strcmp(o->unit, name) && (double)o->default_val.i64 == value) {
            av_bprintf(to, ":%s=%s", name, o->name);
            return;
        }
    }
    av_bprintf(to, ":%s=%g", name, value);
}

/**
 * Give each option that a preset can set, and that the user has not given, the preset's value, or
 * else its default.
 *
 * @param radius  the radius expression, which is NULL if the user has not given it
 * @param applied receives the options that were taken from the preset, as a user would write them
 */
static inline int bokeh_apply_preset(AVFilterContext *ctx, int preset, bokeh_params *params,
                                     char **radius, AVBPrint *applied)
{
    enum { SOME_SIDE = 1080 };
    bokeh_params defaults, wanted;
    bokeh_error error;
    int has_matte, can_track, ret;

    bokeh_params_defaults(&defaults, sizeof(defaults));
    wanted     = defaults;
    wanted.map = params->map;
    ret = ff_bokeh_result(ctx, bokeh_params_preset(&wanted, preset, SOME_SIDE, SOME_SIDE, &error), &error);
    if (ret < 0)
        return ret;

    if (!*radius) {
        *radius = preset ? av_asprintf("min(w,h)/%g", SOME_SIDE / wanted.radius) :
                           av_asprintf("%g", defaults.radius);
        if (!*radius)
            return AVERROR(ENOMEM);
        av_bprintf(applied, ":radius='%s'", *radius);
    }

#define FILL(field)                                             \
    do {                                                        \
        if (params->field != BOKEH_UNSET)                       \
            break;                                              \
        params->field = wanted.field;                           \
        if (wanted.field != defaults.field)                     \
            bokeh_print_option(ctx, applied, #field, wanted.field); \
    } while (0)

    FILL(find);
    FILL(quality);
    FILL(highlight);
    FILL(threshold);
    FILL(boost);

    /* The user's own find may have taken away what the preset's track and empty need. */
    has_matte = params->find == BOKEH_FIND_PERSON || params->find == BOKEH_FIND_PORTRAIT ||
                params->map  == BOKEH_MAP_MATTE   || params->map  == BOKEH_MAP_PORTRAIT;
    can_track = params->find != BOKEH_FIND_NONE || params->map > BOKEH_MAP_MATTE;
    if (!can_track)
        wanted.track = defaults.track;
    if (!has_matte)
        wanted.empty = defaults.empty;
    FILL(track);
    FILL(empty);
#undef FILL
    return 0;
}

#endif /* AVFILTER_BOKEH_PRESET_H */
