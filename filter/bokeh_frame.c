/*
 * AVFrames as libbokeh sees them
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/log.h"
#include "libavutil/pixdesc.h"
#include "bokeh_compat.h"
#include "bokeh_frame.h"
#include "filters.h"

#define YUV(depth)  AV_PIX_FMT_YUV420P##depth,  AV_PIX_FMT_YUV422P##depth,  AV_PIX_FMT_YUV444P##depth
#define YUVA(depth) AV_PIX_FMT_YUVA420P##depth, AV_PIX_FMT_YUVA422P##depth, AV_PIX_FMT_YUVA444P##depth

#define EITHER_ORDER(name) AV_PIX_FMT_##name##LE, AV_PIX_FMT_##name##BE

const int ff_bokeh_pix_fmts[] = {
    YUV(), YUV(9), YUV(10), YUV(12), YUV(14), YUV(16),
    AV_PIX_FMT_YUV410P, AV_PIX_FMT_YUV411P,
    AV_PIX_FMT_YUV440P, AV_PIX_FMT_YUV440P10, AV_PIX_FMT_YUV440P12,
    AV_PIX_FMT_YUVJ411P, AV_PIX_FMT_YUVJ420P, AV_PIX_FMT_YUVJ422P,
    AV_PIX_FMT_YUVJ440P, AV_PIX_FMT_YUVJ444P,
    YUVA(), YUVA(9), YUVA(10), YUVA(16), AV_PIX_FMT_YUVA422P12, AV_PIX_FMT_YUVA444P12,
    AV_PIX_FMT_NV12, AV_PIX_FMT_NV21, AV_PIX_FMT_P010, AV_PIX_FMT_P016,
    AV_PIX_FMT_GBRP, AV_PIX_FMT_GBRP9, AV_PIX_FMT_GBRP10, AV_PIX_FMT_GBRP12,
    AV_PIX_FMT_GBRP14, AV_PIX_FMT_GBRP16, AV_PIX_FMT_GBRPF32,
    AV_PIX_FMT_GBRAP, AV_PIX_FMT_GBRAP10, AV_PIX_FMT_GBRAP12, AV_PIX_FMT_GBRAP16,
    AV_PIX_FMT_GBRAPF32,
    AV_PIX_FMT_RGB24, AV_PIX_FMT_BGR24, AV_PIX_FMT_RGB48, AV_PIX_FMT_RGBA64,
    AV_PIX_FMT_RGBA, AV_PIX_FMT_BGRA, AV_PIX_FMT_ARGB, AV_PIX_FMT_ABGR,
    AV_PIX_FMT_RGB0, AV_PIX_FMT_BGR0, AV_PIX_FMT_0RGB, AV_PIX_FMT_0BGR,
    AV_PIX_FMT_GRAY8, AV_PIX_FMT_GRAY9, AV_PIX_FMT_GRAY10, AV_PIX_FMT_GRAY12,
    AV_PIX_FMT_GRAY14, AV_PIX_FMT_GRAY16, AV_PIX_FMT_GRAYF32,
    AV_PIX_FMT_YA8, AV_PIX_FMT_YA16,
    /* FFmpeg's conversions clip floats to 1, so these are taken in the other byte order too. */
    AV_PIX_FMT_NE(GBRPF32LE, GBRPF32BE), AV_PIX_FMT_NE(GBRAPF32LE, GBRAPF32BE),
    AV_PIX_FMT_NE(GRAYF32LE, GRAYF32BE),
#ifdef AV_PIX_FMT_RGBAF16
    EITHER_ORDER(RGBAF16), EITHER_ORDER(RGBF32), EITHER_ORDER(RGBAF32),
#endif
#ifdef AV_PIX_FMT_GBRPF16
    EITHER_ORDER(GBRPF16), EITHER_ORDER(GBRAPF16), EITHER_ORDER(RGBF16),
    EITHER_ORDER(GRAYF16), EITHER_ORDER(YAF16), EITHER_ORDER(YAF32),
#endif
    AV_PIX_FMT_NONE
};

static int is_jpeg(int format)
{
    return format == AV_PIX_FMT_YUVJ411P || format == AV_PIX_FMT_YUVJ420P ||
           format == AV_PIX_FMT_YUVJ422P || format == AV_PIX_FMT_YUVJ440P ||
           format == AV_PIX_FMT_YUVJ444P;
}

static int siting_of(enum AVChromaLocation location)
{
    switch (location) {
    case AVCHROMA_LOC_LEFT:       return BOKEH_SITING_LEFT;
    case AVCHROMA_LOC_CENTER:     return BOKEH_SITING_CENTRE;
    case AVCHROMA_LOC_TOPLEFT:    return BOKEH_SITING_TOP_LEFT;
    case AVCHROMA_LOC_TOP:        return BOKEH_SITING_TOP;
    case AVCHROMA_LOC_BOTTOMLEFT: return BOKEH_SITING_BOTTOM_LEFT;
    case AVCHROMA_LOC_BOTTOM:     return BOKEH_SITING_BOTTOM;
    default:                      return BOKEH_SITING_UNSPECIFIED;
    }
}

void ff_bokeh_layout(bokeh_image *image, int format)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(format);
    const int has_alpha = !!(desc->flags & AV_PIX_FMT_FLAG_ALPHA);

    bokeh_image_defaults(image, sizeof(*image));
    image->model = desc->nb_components - has_alpha == 1 ? BOKEH_MODEL_GREY :
                   desc->flags & AV_PIX_FMT_FLAG_RGB ? BOKEH_MODEL_RGB : BOKEH_MODEL_YUV;
    image->alpha = has_alpha ? BOKEH_ALPHA_STRAIGHT : BOKEH_ALPHA_NONE;
}

static void describe_samples(bokeh_image *image, const AVFrame *frame)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);
    const int has_alpha = !!(desc->flags & AV_PIX_FMT_FLAG_ALPHA);
    const int colours   = desc->nb_components - has_alpha;
    const int bytes     = (desc->comp[0].depth + 7) / 8;

    image->width         = frame->width;
    image->height        = frame->height;
    image->depth         = desc->comp[0].depth;
    image->shift         = desc->comp[0].shift;
    image->log2_chroma_w = desc->log2_chroma_w;
    image->log2_chroma_h = desc->log2_chroma_h;
    if (desc->flags & AV_PIX_FMT_FLAG_FLOAT) {
        image->half_float = bytes == 2;
        image->swapped    = !!(desc->flags & AV_PIX_FMT_FLAG_BE) != AV_HAVE_BIGENDIAN;
    }

    for (int i = 0; i < desc->nb_components; i++) {
        const AVComponentDescriptor *comp = &desc->comp[i];

        image->component[i < colours ? i : 3] = (bokeh_component) {
            .data   = frame->data[comp->plane] + comp->offset,
            .stride = frame->linesize[comp->plane],
            .step   = comp->step / bytes,
        };
    }

    /* rgb0 and its kin: green is byte 1 when the padding comes last, and byte 2 when first. */
    if (!has_alpha && image->component[0].step == 4) {
        image->alpha             = BOKEH_ALPHA_PADDING;
        image->component[3]      = image->component[0];
        image->component[3].data = frame->data[0] + (desc->comp[1].offset == 1 ? 3 : 0);
    }
}

int ff_bokeh_image(bokeh_image *image, const AVFrame *frame)
{
    if (!BOKEH_FORMAT_IS_IN(frame->format, ff_bokeh_pix_fmts))
        return AVERROR(ENOSYS);

    ff_bokeh_layout(image, frame->format);
    describe_samples(image, frame);

    image->jpeg       = is_jpeg(frame->format);
    image->range      = image->jpeg || frame->color_range == AVCOL_RANGE_JPEG ? BOKEH_RANGE_FULL :
                        frame->color_range == AVCOL_RANGE_MPEG ? BOKEH_RANGE_LIMITED :
                        BOKEH_RANGE_UNSPECIFIED;
    image->siting     = siting_of(frame->chroma_location);
    image->matrix     = frame->colorspace;
    image->transfer   = frame->color_trc;
    image->interlaced = BOKEH_IS_INTERLACED(frame);
    if (frame->sample_aspect_ratio.num > 0 && frame->sample_aspect_ratio.den > 0)
        image->pixel_aspect = av_q2d(frame->sample_aspect_ratio);
#if BOKEH_HAVE_ALPHA_MODE
    if (image->alpha == BOKEH_ALPHA_STRAIGHT && frame->alpha_mode == AVALPHA_MODE_PREMULTIPLIED)
        image->alpha = BOKEH_ALPHA_PREMULTIPLIED;
#endif
    return 0;
}

int ff_bokeh_quarter_turns(const AVFrame *frame)
{
    const AVFrameSideData *side = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
    int32_t matrix[9];
    int64_t down_by_x, down_by_y;

    if (!side || side->size < sizeof(matrix))
        return AVERROR(ENOENT);
    memcpy(matrix, side->data, sizeof(matrix));
    /* How far down the display a step along each axis of the frame goes. That alone says which
     * side is up; a model does not mind a mirror image. */
    down_by_x = matrix[1];
    down_by_y = matrix[4];
    if (FFABS(down_by_y) >= FFABS(down_by_x))
        return down_by_y < 0 ? 2 : 0;
    return down_by_x > 0 ? 1 : 3;
}

int ff_bokeh_alpha_is_in_doubt(const AVFrame *frame)
{
    const uint64_t flags = AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_ALPHA;

#if BOKEH_HAVE_ALPHA_MODE
    if (frame->alpha_mode != AVALPHA_MODE_UNSPECIFIED)
        return 0;
#endif
    return (av_pix_fmt_desc_get(frame->format)->flags & flags) == flags;
}

int ff_bokeh_component_mask(const bokeh_image *image, int planes)
{
    if (image->model != BOKEH_MODEL_RGB)
        return planes;
    /* From G, B, R to R, G, B. */
    return (planes >> 2 & 1) | (planes << 1 & 6) | (planes & 8);
}

int ff_bokeh_result(void *log_ctx, bokeh_status status, const bokeh_error *error)
{
    if (status == BOKEH_OK)
        return 0;
    av_log(log_ctx, AV_LOG_ERROR, "%s\n", error->message);
    switch (status) {
    case BOKEH_ERROR_INVALID: return AVERROR(EINVAL);
    case BOKEH_ERROR_MEMORY:  return AVERROR(ENOMEM);
    case BOKEH_ERROR_FILE:    return AVERROR(EIO);
    default:                  return AVERROR_EXTERNAL;
    }
}
