/*
 * Which map each frame of the video gets
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#include "libavutil/imgutils.h"
#include "libavutil/pixdesc.h"
#include "bokeh_compat.h"
#include "bokeh_pair.h"
#include "filters.h"

/* Containers round times, Matroska to milliseconds. Times that differ only by that are the same. */
#define ROUNDING_US 1000

static int64_t microseconds(int64_t pts, const AVFilterLink *link)
{
    return pts == AV_NOPTS_VALUE ? 0 : av_rescale_q(pts, link->time_base, AV_TIME_BASE_Q);
}

static int same_content(const AVFrame *a, const AVFrame *b)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(a->format);

    if (a->format != b->format || a->width != b->width || a->height != b->height ||
        a->color_range != b->color_range || a->colorspace != b->colorspace ||
        a->chroma_location != b->chroma_location)
        return 0;
    for (int plane = 0; plane < av_pix_fmt_count_planes(a->format); plane++) {
        const int bytes = av_image_get_linesize(a->format, a->width, plane);
        const int rows  = AV_CEIL_RSHIFT(a->height, plane == 1 || plane == 2 ? desc->log2_chroma_h : 0);

        for (ptrdiff_t y = 0; y < rows; y++)
            if (memcmp(a->data[plane] + y * a->linesize[plane],
                       b->data[plane] + y * b->linesize[plane], bytes) != 0)
                return 0;
    }
    return 1;
}

static void check_rates(AVFilterContext *ctx, BokehPairing *p, BokehMapInput *m)
{
    const double video = av_q2d(BOKEH_FRAME_RATE(ctx->inputs[0]));
    const double map   = av_q2d(BOKEH_FRAME_RATE(m->link));
    const double ratio = FFMAX(video, map) / FFMIN(video, map);

    /* The margin takes 29.97 for 30000/1001. An unknown rate gives no finite ratio. */
    if (m->warned || p->mode != BOKEH_PAIR_TIME || !isfinite(ratio) || fabs(ratio - round(ratio)) < 1e-4)
        return;
    av_log(ctx, AV_LOG_WARNING, "The video has %g frames a second and the map %g. If there is "
           "one map for each frame they will drift apart: use pair=frame.\n", video, map);
    m->warned = 1;
}

static int take_map(AVFilterContext *ctx, BokehPairing *p, BokehMapInput *m)
{
    AVFrame *next;
    int ret = ff_inlink_consume_frame(m->link, &next);

    if (ret <= 0)
        return ret;
    /* A looped still is decoded anew each time, but has no rate to speak of. */
    if (!m->map || !same_content(m->map, next)) {
        if (m->map)
            check_rates(ctx, p, m);
        m->serial++;
    }
    av_frame_free(&m->map);
    m->map = next;
    m->maps++;
    return 0;
}

/* Whether a second map could have the same time as the first, give or take the rounding. */
static int maps_are_dense(const BokehMapInput *m)
{
    const AVRational rate = BOKEH_FRAME_RATE(m->link);

    return rate.den && av_q2d(rate) * 2 * ROUNDING_US >= AV_TIME_BASE;
}

/* Whether the map in hand cannot be bettered, with or without a look at the one after. */
static int is_settled(const BokehPairing *p, const BokehMapInput *m, const FFFrameSync *options,
                      int64_t now, const AVFrame *next)
{
    int64_t age, wait;

    if (p->mode == BOKEH_PAIR_FRAME)
        return m->maps > p->frames;
    /* A map that starts late applies at once. */
    if (!m->map)
        return 0;
    age = now - microseconds(m->map->pts, m->link);
    /* Waiting for the next map would hold a live stream back by a frame. */
    if (FFABS(age) <= ROUNDING_US && !maps_are_dense(m))
        return 1;
    if (!next)
        return age <= -ROUNDING_US;
    wait = microseconds(next->pts, m->link) - now;
    return wait > ROUNDING_US && !(BOKEH_SYNCS_TO_NEAREST(options) && wait < age);
}

/* Returns 1 once the right map is in hand or there are no more, and 0 while one is awaited. */
static int advance(AVFilterContext *ctx, BokehPairing *p, BokehMapInput *m,
                   const FFFrameSync *options, int64_t now)
{
    AVFilterLink *maps = m->link;
    int ret, status;

    while (ff_inlink_queued_frames(maps)) {
        if (is_settled(p, m, options, now, ff_inlink_peek_frame(maps, 0)))
            return 1;
        if ((ret = take_map(ctx, p, m)) < 0)
            return ret;
    }
    if (!m->ended && ff_inlink_acknowledge_status(maps, &status, &m->end)) {
        if (status != AVERROR_EOF)
            return status;
        m->ended = 1;
    }
    if (m->ended || is_settled(p, m, options, now, NULL))
        return 1;
    ff_inlink_request_frame(maps);
    return 0;
}

static int has_run_out(const BokehPairing *p, const BokehMapInput *m, int64_t now)
{
    if (p->mode == BOKEH_PAIR_FRAME || !m->map)
        return m->maps <= p->frames;
    return m->ended && now > microseconds(m->map->pts, m->link) + ROUNDING_US &&
           now >= microseconds(m->end, m->link) - ROUNDING_US;
}

static int finish(AVFilterContext *ctx, int status, int64_t pts)
{
    ff_outlink_set_status(ctx->outputs[0], status, pts);
    for (unsigned i = 0; i < ctx->nb_inputs; i++)
        ff_inlink_set_status(ctx->inputs[i], status);
    return 0;
}

int ff_bokeh_pair(AVFilterContext *ctx, BokehPairing *p, const FFFrameSync *options,
                  AVFrame **in, int *has_maps)
{
    AVFilterLink *video = ctx->inputs[0];
    int64_t pts;
    const int nb_maps = (int)ctx->nb_inputs - 1;
    int ret, status, ready = 1;

    *in = NULL;
    FF_FILTER_FORWARD_STATUS_BACK_ALL(ctx->outputs[0], ctx);
    if (!ff_inlink_queued_frames(video)) {
        if (ff_inlink_acknowledge_status(video, &status, &pts))
            return finish(ctx, status, pts);
        FF_FILTER_FORWARD_WANTED(ctx->outputs[0], video);
        return FFERROR_NOT_READY;
    }

    pts = ff_inlink_peek_frame(video, 0)->pts;
    for (int i = 0; i < nb_maps; i++) {
        p->in[i].link = ctx->inputs[i + 1];
        if ((ret = advance(ctx, p, &p->in[i], options, microseconds(pts, video))) < 0)
            return ret;
        ready &= ret;
    }
    if (!ready)
        return 0;

    *has_maps = 1;
    for (int i = 0; i < nb_maps; i++) {
        const int passes = options->opt_eof_action == EOF_ACTION_PASS || !options->opt_repeatlast;

        if (!has_run_out(p, &p->in[i], microseconds(pts, video)))
            continue;
        if (options->opt_shortest || (options->opt_eof_action == EOF_ACTION_ENDALL && !passes))
            return finish(ctx, AVERROR_EOF, pts);
        if (passes) {
            *has_maps = 0;
        } else if (!p->in[i].map) {
            av_log(ctx, AV_LOG_ERROR, "The map has ended without a frame, so the video would come "
                   "out sharp. If the map is a still, put -loop 1 before its -i: ffmpeg drops it "
                   "when the video's size or tags change.\n");
            return AVERROR(EINVAL);
        }
    }

    /* The video's frame is taken last, as 5.1 evaluates `enable` on whichever input that was. */
    p->frames++;
    ff_filter_set_ready(ctx, 100);
    ret = ff_inlink_consume_frame(video, in);
    return FFMIN(ret, 0);
}
