/*
 * Loading a picture of the aperture
 *
 * ff_load_image() will not do: it opens URLs, drops a picture's range and pixel aspect, and has no
 * limit on its size. Nor will ff_scale_image(), which is not bit-exact.
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/avstring.h"
#include "libavutil/mem.h"
#include "libavutil/pixdesc.h"
#include "libswscale/swscale.h"
#include "bokeh_aperture.h"
#include "bokeh_frame.h"

static int open_file(AVFormatContext **format, const char *path)
{
    /* The path is only ever a file's name: not a URL, and not a pattern of names. */
    char *url = av_asprintf("file:%s", path);
    AVDictionary *options = NULL;
    int ret = url ? av_dict_parse_string(&options, "protocol_whitelist=file:pattern_type=none",
                                         "=", ":", 0) : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = avformat_open_input(format, url, NULL, &options);
    av_dict_free(&options);
    av_free(url);
    return ret;
}

static int first_frame(AVFormatContext *format, int stream, AVCodecContext *decoder, AVFrame *frame)
{
    AVPacket *packet = av_packet_alloc();
    int ret;

    if (!packet)
        return AVERROR(ENOMEM);
    while ((ret = avcodec_receive_frame(decoder, frame)) == AVERROR(EAGAIN)) {
        ret = av_read_frame(format, packet);
        if (ret == AVERROR_EOF)
            ret = avcodec_send_packet(decoder, NULL);
        else if (ret >= 0 && packet->stream_index == stream)
            ret = avcodec_send_packet(decoder, packet);
        av_packet_unref(packet);
        if (ret < 0)
            break;
    }
    av_packet_free(&packet);
    return ret;
}

/* FFmpeg would draw a text file, such as a kernel file, as a page of characters. */
static int is_text(enum AVCodecID id)
{
    return id == AV_CODEC_ID_ANSI || id == AV_CODEC_ID_BINTEXT ||
           id == AV_CODEC_ID_XBIN || id == AV_CODEC_ID_IDF;
}

static int decode(AVFormatContext *format, AVFrame *frame)
{
    const AVCodec *codec;
    AVCodecContext *decoder;
    int stream = av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0);
    int ret;

    if (stream < 0)
        return stream;
    if (is_text(codec->id))
        return AVERROR_INVALIDDATA;
    if (!(decoder = avcodec_alloc_context3(codec)))
        return AVERROR(ENOMEM);
    ret = avcodec_parameters_to_context(decoder, format->streams[stream]->codecpar);
    /* Refuses an enormous picture from its header, before any memory is spent on it. */
    decoder->max_pixels = (int64_t)BOKEH_MAX_APERTURE_SIDE * BOKEH_MAX_APERTURE_SIDE;
    decoder->flags     |= AV_CODEC_FLAG_BITEXACT;
    if (ret >= 0)
        ret = avcodec_open2(decoder, codec, NULL);
    if (ret >= 0)
        ret = first_frame(format, stream, decoder, frame);
    avcodec_free_context(&decoder);
    return ret;
}

/* For palettes, bitmaps and the other formats that libbokeh does not read. */
static int convert(const AVFrame *from, AVFrame *to)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(from->format);
    struct SwsContext *sws;
    int ret;

    to->width  = from->width;
    to->height = from->height;
    to->format = desc->comp[0].depth <= 8 ? AV_PIX_FMT_RGBA :
                 desc->nb_components == 1 ? AV_PIX_FMT_GRAY16 : AV_PIX_FMT_RGBA64;
    if ((ret = av_frame_get_buffer(to, 0)) < 0)
        return ret;
    sws = sws_getContext(from->width, from->height, from->format, to->width, to->height, to->format,
                         SWS_POINT | SWS_BITEXACT | SWS_ACCURATE_RND, NULL, NULL, NULL);
    if (!sws)
        return AVERROR(ENOSYS);
    ret = sws_scale(sws, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
                    to->data, to->linesize);
    sws_freeContext(sws);
    return ret;
}

int ff_bokeh_load_aperture(void *log_ctx, const char *path, bokeh_shape **shape)
{
    AVFormatContext *format = NULL;
    AVFrame *decoded   = av_frame_alloc();
    AVFrame *converted = av_frame_alloc();
    bokeh_image image;
    bokeh_error error;
    bokeh_status status;
    int ret = decoded && converted ? open_file(&format, path) : AVERROR(ENOMEM);

    if (ret < 0) {
        av_log(log_ctx, AV_LOG_ERROR, "Cannot open aperture '%s': %s\n", path, av_err2str(ret));
        goto end;
    }

    ret = decode(format, decoded);
    if (ret >= 0 && ff_bokeh_image(&image, decoded) < 0 && (ret = convert(decoded, converted)) >= 0)
        ret = ff_bokeh_image(&image, converted);
    if (ret < 0) {
        av_log(log_ctx, AV_LOG_ERROR,
               "Cannot read aperture '%s': it is not a picture, is damaged, or is too large "
               "(the limit is %d pixels a side): %s\n",
               path, BOKEH_MAX_APERTURE_SIDE, av_err2str(ret));
        /* A file that ends early must not pass for the end of the stream. */
        ret = ret == AVERROR_EOF ? AVERROR_INVALIDDATA : ret;
        goto end;
    }

    status = bokeh_shape_from_image(&image, shape, &error);
    if (status != BOKEH_OK)
        av_log(log_ctx, AV_LOG_ERROR, "Cannot use aperture '%s': ", path);
    ret = ff_bokeh_result(log_ctx, status, &error);

end:
    av_frame_free(&converted);
    av_frame_free(&decoded);
    avformat_close_input(&format);
    return ret;
}
