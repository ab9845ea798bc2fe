/*
 * Lens blur through libbokeh
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#include <bokeh.h>

#include "config.h"
#include "libavutil/avstring.h"
#include "libavutil/cpu.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"
#include "avfilter.h"
#include "bokeh_aperture.h"
#include "bokeh_compat.h"
#include "bokeh_expr.h"
#include "bokeh_frame.h"
#include "bokeh_pair.h"
#include "bokeh_preset.h"
#include "filters.h"
#include "formats.h"
#include "framesync.h"
#include "side_input.h"
#include "video.h"

enum { EXPR_RADIUS, EXPR_ROTATION, EXPR_FOCUS, EXPR_FOCUS_X, EXPR_FOCUS_Y, EXPR_DISTANCE, EXPR_NB };

static const BokehExprSpec expr_specs[EXPR_NB] = {
    [EXPR_RADIUS]   = { "radius",   0,     BOKEH_MAX_RADIUS, 16 },
    [EXPR_ROTATION] = { "rotation", -1e12, 1e12,             0  },
    [EXPR_FOCUS]    = { "focus",    0,     1,                1  },
    [EXPR_FOCUS_X]  = { "focus_x",  0,     BOKEH_MAX_SIDE,   0  },
    [EXPR_FOCUS_Y]  = { "focus_y",  0,     BOKEH_MAX_SIDE,   0  },
    [EXPR_DISTANCE] = { "distance", 1e-6,  BOKEH_FARTHEST,   1  },
};

enum { SHAPE_DISC, SHAPE_CLASSIC, SHAPE_SMOOTH, SHAPE_BUBBLE, SHAPE_RING, SHAPE_GAUSS, SHAPE_NB };

static const char *const shape_names[SHAPE_NB] = {
    "disc", "classic", "smooth", "bubble", "ring", "gauss",
};

/** Everything that an option sets, so that a refused command can be undone. */
typedef struct BokehOptions {
    bokeh_params params;
    char *expr[EXPR_NB];
    int shape;
    int components;
    char *kernel;
    char *aperture;
    int planes;
    int pair;
    int preset;
} BokehOptions;

typedef struct BokehContext {
    const AVClass *class;
    BokehOptions opt;
    FFFrameSync fs; ///< only for its options
    BokehPairing pairing;

    BokehExpr expr[EXPR_NB];
    bokeh_shape *shape;
    bokeh_context *bokeh;
    char *preset_options; ///< what the preset stands for, for the log
    int64_t frame_count;
    int quarter_turns; ///< from the last display matrix, where not every frame has one
    int warned_of_alpha, warned_of_fit;
} BokehContext;

#define OFFSET(x) offsetof(BokehContext, opt.x)
#define FIXED (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_FILTERING_PARAM)
#define FLAGS (FIXED | AV_OPT_FLAG_RUNTIME_PARAM)
#define CONST(name, help, value, group) \
    { name, help, 0, AV_OPT_TYPE_CONST, { .i64 = value }, 0, 0, FLAGS, .unit = group }
#define UNSET(field, type, member) \
    { "unset_" #field, "internal", OFFSET(params.field), AV_OPT_TYPE_##type, { .member = BOKEH_UNSET }, BOKEH_UNSET, BOKEH_UNSET }

static const AVOption bokeh_options[] = {
    { "radius",     "set the blur radius in pixels, 0 to 1024 (expression)", OFFSET(expr[EXPR_RADIUS]), AV_OPT_TYPE_STRING, { .str = "16" }, 0, 0, FLAGS },
    { "r",          "set the blur radius in pixels, 0 to 1024 (expression)", OFFSET(expr[EXPR_RADIUS]), AV_OPT_TYPE_STRING, { .str = "16" }, 0, 0, FLAGS },
    { "highlight",  "set how many stops highlights are brightened before the blur, 0 to 8", OFFSET(params.highlight), AV_OPT_TYPE_DOUBLE, { .dbl = BOKEH_HIGHLIGHT_AUTO }, -1, 8, FLAGS, .unit = "highlight" },
        CONST("auto", "3 for integer SDR video (4 if boost is lamps or spots), otherwise 0", -1, "highlight"),
    { "threshold",  "set the signal level at which highlights begin, 0 to below 1", OFFSET(params.threshold), AV_OPT_TYPE_DOUBLE, { .dbl = 0.8 }, 0, 1, FLAGS },
    { "shape",      "set the round shape of a blurred light", OFFSET(shape), AV_OPT_TYPE_INT, { .i64 = SHAPE_DISC }, 0, SHAPE_NB - 1, FLAGS, .unit = "shape" },
        CONST("disc",    "evenly lit disc",                 SHAPE_DISC,    "shape"),
        CONST("classic", "Olli Niemitalo's published disc", SHAPE_CLASSIC, "shape"),
        CONST("smooth",  "disc that fades towards its rim", SHAPE_SMOOTH,  "shape"),
        CONST("bubble",  "dim disc with a bright rim",      SHAPE_BUBBLE,  "shape"),
        CONST("ring",    "ring, as from a mirror lens",     SHAPE_RING,    "shape"),
        CONST("gauss",   "Gaussian, with no rim",           SHAPE_GAUSS,   "shape"),
    { "components", "set how many terms make a round shape; more are more accurate and slower", OFFSET(components), AV_OPT_TYPE_INT, { .i64 = 5 }, 1, 6, FLAGS },
    { "c",          "set how many terms make a round shape; more are more accurate and slower", OFFSET(components), AV_OPT_TYPE_INT, { .i64 = 5 }, 1, 6, FLAGS },
    { "kernel",     "read the round shape from a kernel file", OFFSET(kernel), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "softness",   "feather the rim of the shape", OFFSET(params.softness), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1, FLAGS },
    { "aspect",     "set the shape's displayed width divided by its height", OFFSET(params.aspect), AV_OPT_TYPE_DOUBLE, { .dbl = 1 }, 0.25, 4, FLAGS },
    { "blades",     "make the shape a polygon with 3 to 16 sides, or 0 for a round shape", OFFSET(params.blades), AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 16, FLAGS },
    { "rotation",   "turn the polygon or aperture picture clockwise, in degrees (expression)", OFFSET(expr[EXPR_ROTATION]), AV_OPT_TYPE_STRING, { .str = "0" }, 0, 0, FLAGS },
    { "roundness",  "curve the polygon's sides, from straight (0) to a circle (1)", OFFSET(params.roundness), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1, FLAGS },
    { "aperture",   "read the shape from a picture file, white where light passes", OFFSET(aperture), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "transfer",   "set the transfer function that converts the video to linear light", OFFSET(params.transfer), AV_OPT_TYPE_INT, { .i64 = BOKEH_TRANSFER_AUTO }, 0, BOKEH_TRANSFER_APPLELOG, FLAGS, .unit = "transfer" },
        CONST("auto",     "follow each frame's tags",                           BOKEH_TRANSFER_AUTO,     "transfer"),
        CONST("bt1886",   "SDR video: a power of 2.4",                          BOKEH_TRANSFER_BT1886,   "transfer"),
        CONST("srgb",     "sRGB (IEC 61966-2-1)",                               BOKEH_TRANSFER_SRGB,     "transfer"),
        CONST("linear",   "the values are already linear light",                BOKEH_TRANSFER_LINEAR,   "transfer"),
        CONST("pq",       "HDR: SMPTE ST 2084",                                 BOKEH_TRANSFER_PQ,       "transfer"),
        CONST("hlg",      "HDR: hybrid log-gamma",                              BOKEH_TRANSFER_HLG,      "transfer"),
        CONST("none",     "convert nothing, and blur each plane's code values", BOKEH_TRANSFER_NONE,     "transfer"),
        CONST("slog3",    "Sony S-Log3",                                        BOKEH_TRANSFER_SLOG3,    "transfer"),
        CONST("vlog",     "Panasonic V-Log",                                    BOKEH_TRANSFER_VLOG,     "transfer"),
        CONST("logc3",    "ARRI LogC3 at EI 800",                               BOKEH_TRANSFER_LOGC3,    "transfer"),
        CONST("applelog", "Apple Log",                                          BOKEH_TRANSFER_APPLELOG, "transfer"),
    { "edge",       "set what the blur reads beyond the frame's edges", OFFSET(params.edge), AV_OPT_TYPE_INT, { .i64 = BOKEH_EDGE_MIRROR }, 0, BOKEH_EDGE_PANORAMA, FLAGS, .unit = "edge" },
        CONST("mirror",   "reflect the picture",                         BOKEH_EDGE_MIRROR,   "edge"),
        CONST("clamp",    "repeat the outermost pixels",                 BOKEH_EDGE_CLAMP,    "edge"),
        CONST("wrap",     "take pixels from the opposite side",          BOKEH_EDGE_WRAP,     "edge"),
        CONST("panorama", "wrap left and right, reflect top and bottom", BOKEH_EDGE_PANORAMA, "edge"),
    { "planes",     "set which planes to blur, as a bit mask", OFFSET(planes), AV_OPT_TYPE_INT, { .i64 = 15 }, 0, 15, FLAGS },
    { "quality",    "trade accuracy for speed", OFFSET(params.quality), AV_OPT_TYPE_INT, { .i64 = BOKEH_QUALITY_NORMAL }, 0, BOKEH_QUALITY_DRAFT, FLAGS, .unit = "quality" },
        CONST("exact",  "blur at full size, but a portrait's background at half size", BOKEH_QUALITY_EXACT,  "quality"),
        CONST("normal", "run a large blur on a downscaled copy",                       BOKEH_QUALITY_NORMAL, "quality"),
        CONST("draft",  "downscale sooner, with coarser depth edges",                  BOKEH_QUALITY_DRAFT,  "quality"),
    { "map",        "read maps that say what to blur from extra inputs", OFFSET(params.map), AV_OPT_TYPE_INT, { .i64 = BOKEH_MAP_NONE }, 0, BOKEH_MAP_PORTRAIT, FIXED, .unit = "map" },
        CONST("none",     "no extra input",                          BOKEH_MAP_NONE,     "map"),
        CONST("matte",    "a matte: white stays sharp",              BOKEH_MAP_MATTE,    "map"),
        CONST("depth",    "a depth map: white is near",              BOKEH_MAP_DEPTH,    "map"),
        CONST("distance", "a map of real distances from the camera", BOKEH_MAP_DISTANCE, "map"),
        CONST("portrait", "two inputs: a matte, then a depth map",   BOKEH_MAP_PORTRAIT, "map"),
    { "invert",     "swap black and white in a matte or depth map", OFFSET(params.invert), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { "focus",      "set the depth in focus, 0 (far) to 1 (near); if unset, 1 or a portrait's subject (expression)", OFFSET(expr[EXPR_FOCUS]), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "range",      "set how much depth stays sharp on each side of the focus", OFFSET(params.range), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1, FLAGS },
    { "focus_x",    "focus on what is at this x position, in pixels (expression)", OFFSET(expr[EXPR_FOCUS_X]), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "focus_y",    "focus on what is at this y position, in pixels (expression)", OFFSET(expr[EXPR_FOCUS_Y]), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "map_channel", "set which channel of a map holds its values", OFFSET(params.map_channel), AV_OPT_TYPE_INT, { .i64 = BOKEH_CHANNEL_AUTO }, 0, BOKEH_CHANNEL_COLOURS, FLAGS, .unit = "map_channel" },
        CONST("auto",    "decide from each map frame's content", BOKEH_CHANNEL_AUTO,    "map_channel"),
        CONST("luma",    "the map's brightness",                 BOKEH_CHANNEL_LUMA,    "map_channel"),
        CONST("alpha",   "the map's alpha channel",              BOKEH_CHANNEL_ALPHA,   "map_channel"),
        CONST("colours", "depth drawn in false colour",          BOKEH_CHANNEL_COLOURS, "map_channel"),
    { "map_black",  "set the value in a matte or depth map that counts as black", OFFSET(params.map_black), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, -BOKEH_FARTHEST, BOKEH_FARTHEST, FLAGS },
    { "map_white",  "set the value in a matte or depth map that counts as white", OFFSET(params.map_white), AV_OPT_TYPE_DOUBLE, { .dbl = 1 }, -BOKEH_FARTHEST, BOKEH_FARTHEST, FLAGS },
    { "pair",       "set how video frames are matched with map frames", OFFSET(pair), AV_OPT_TYPE_INT, { .i64 = BOKEH_PAIR_TIME }, 0, BOKEH_PAIR_FRAME, FIXED, .unit = "pair" },
        CONST("time",  "by timestamp",    BOKEH_PAIR_TIME,  "pair"),
        CONST("frame", "by frame number", BOKEH_PAIR_FRAME, "pair"),
    { "distance",   "set the distance in focus in metres, with map=distance (expression)", OFFSET(expr[EXPR_DISTANCE]), AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },
    { "unit",       "set how many metres a value of 1 in a distance map stands for", OFFSET(params.unit), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1e9, FLAGS, .unit = "unit" },
        CONST("auto", "floats are metres, and integers are millimetres", 0, "unit"),
    { "fstop",      "simulate a lens with this f-number, 0.01 to 1000, with map=distance", OFFSET(params.fstop), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1000, FLAGS, .unit = "fstop" },
        CONST("off", "simulate no lens, and use radius", 0, "fstop"),
    { "focal",      "set the focal length in millimetres, with fstop", OFFSET(params.focal), AV_OPT_TYPE_DOUBLE, { .dbl = 50 }, 1, 10000, FLAGS },
    { "sensor",     "set the sensor width in millimetres, with fstop", OFFSET(params.sensor), AV_OPT_TYPE_DOUBLE, { .dbl = 36 }, 1, 1000, FLAGS },
    { "refine",     "sharpen soft edges in a depth or distance map, or in a matte smaller than the frame", OFFSET(params.refine), AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, FLAGS },
    { "alpha",      "set whether the video's colour is premultiplied by alpha", OFFSET(params.alpha), AV_OPT_TYPE_INT, { .i64 = BOKEH_ALPHA_NONE }, 0, BOKEH_ALPHA_PREMULTIPLIED, FLAGS, .unit = "alpha" },
        CONST("auto",          "straight, unless the frame is tagged as premultiplied", BOKEH_ALPHA_NONE,          "alpha"),
        CONST("straight",      "colour is not multiplied by alpha",                     BOKEH_ALPHA_STRAIGHT,      "alpha"),
        CONST("premultiplied", "colour is multiplied by alpha, as in EXR files",        BOKEH_ALPHA_PREMULTIPLIED, "alpha"),
    { "boost",      "set which highlights are brightened", OFFSET(params.boost), AV_OPT_TYPE_INT, { .i64 = BOKEH_BOOST_AUTO }, 0, BOKEH_BOOST_AUTO, FLAGS, .unit = "boost" },
        CONST("bright", "everything above threshold",                        BOKEH_BOOST_BRIGHT, "boost"),
        CONST("lamps",  "small, clipped lights in dim surroundings",         BOKEH_BOOST_LAMPS,  "boost"),
        CONST("spots",  "lamps, and small lights in bright surroundings",    BOKEH_BOOST_SPOTS,  "boost"),
        CONST("auto",   "spots with find or map=portrait, otherwise bright", BOKEH_BOOST_AUTO,   "boost"),
    { "fringe",     "add colour fringes to the rims of discs: blue if positive, red if negative", OFFSET(params.fringe), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, -0.25, 0.25, FLAGS },
    { "catseye",    "narrow the discs to cat's eyes towards the frame's corners", OFFSET(params.catseye), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 1.5, FLAGS },
    { "grain",      "add grain to blurred areas; 1 matches the source", OFFSET(params.grain), AV_OPT_TYPE_DOUBLE, { .dbl = 0 }, 0, 2, FLAGS },
    { "dither",     "dither blurred areas to hide banding", OFFSET(params.dither), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { "find",       "find people or depth in the video with a model", OFFSET(params.find), AV_OPT_TYPE_INT, { .i64 = BOKEH_FIND_NONE }, 0, BOKEH_FIND_PORTRAIT, FIXED, .unit = "find" },
        CONST("none",     "run no model",                                      BOKEH_FIND_NONE,     "find"),
        CONST("person",   "keep people sharp, and blur the rest evenly",       BOKEH_FIND_PERSON,   "find"),
        CONST("depth",    "estimate depth, and blur by it",                    BOKEH_FIND_DEPTH,    "find"),
        CONST("portrait", "keep people sharp, and blur the rest by its depth", BOKEH_FIND_PORTRAIT, "find"),
    { "matte_model", "set the model that finds people: a name or an ONNX file", OFFSET(params.matte_model), AV_OPT_TYPE_STRING, { .str = "auto" }, 0, 0, FIXED },
    { "depth_model", "set the model that estimates depth: a name or an ONNX file", OFFSET(params.depth_model), AV_OPT_TYPE_STRING, { .str = "auto" }, 0, 0, FIXED },
    { "show",       "output the blurred picture or a diagnostic view", OFFSET(params.show), AV_OPT_TYPE_INT, { .i64 = BOKEH_SHOW_PICTURE }, 0, BOKEH_SHOW_FOCUS, FLAGS, .unit = "show" },
        CONST("picture", "the blurred picture",                               BOKEH_SHOW_PICTURE, "show"),
        CONST("matte",   "the matte, in grey",                                BOKEH_SHOW_MATTE,   "show"),
        CONST("depth",   "the depth map, in grey",                            BOKEH_SHOW_DEPTH,   "show"),
        CONST("focus",   "tint green in focus, red in front and blue behind", BOKEH_SHOW_FOCUS,   "show"),
    { "ease",       "smooth changes of an automatic focus over this many seconds, 0 to 60", OFFSET(params.ease), AV_OPT_TYPE_DOUBLE, { .dbl = BOKEH_EASE_AUTO }, -1, 60, FLAGS, .unit = "ease" },
        CONST("auto", "0.3 with find or track, otherwise 0", -1, "ease"),
    { "front",      "scale the blur radius in front of the focus", OFFSET(params.front), AV_OPT_TYPE_DOUBLE, { .dbl = 1 }, 0, 1, FLAGS },
    { "grow",       "widen the subject and blurred foregrounds by -100 to 100 pixels", OFFSET(params.grow), AV_OPT_TYPE_DOUBLE, { .dbl = BOKEH_GROW_AUTO }, BOKEH_GROW_AUTO, BOKEH_MAX_GROW, FLAGS, .unit = "grow" },
        CONST("auto", "1/400 of the longer side with find=depth and no matte, otherwise 0", (int)BOKEH_GROW_AUTO, "grow"),
    { "preset",     "set several options for a common job; options that you give override it", OFFSET(preset), AV_OPT_TYPE_INT, { .i64 = BOKEH_PRESET_NONE }, 0, BOKEH_PRESET_DEFOCUS, FIXED, .unit = "preset" },
        CONST("none",     "set nothing",                                       BOKEH_PRESET_NONE,     "preset"),
        CONST("portrait", "keep people sharp, and blur the rest by its depth", BOKEH_PRESET_PORTRAIT, "preset"),
        CONST("call",     "hide the room in a video call",                     BOKEH_PRESET_CALL,     "preset"),
        CONST("defocus",  "put the whole picture out of focus",                BOKEH_PRESET_DEFOCUS,  "preset"),
    { "merge",      "set how a supplied matte is combined with the one that find makes", OFFSET(params.merge), AV_OPT_TYPE_INT, { .i64 = BOKEH_MERGE_ADD }, 0, BOKEH_MERGE_LIMIT, FLAGS, .unit = "merge" },
        CONST("add",   "keep the supplied matte's white area sharp too",       BOKEH_MERGE_ADD,   "merge"),
        CONST("limit", "keep only the people inside the supplied matte sharp", BOKEH_MERGE_LIMIT, "merge"),
    { "track",      "make the focus follow the person or thing at focus_x and focus_y", OFFSET(params.track), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { "empty",      "set what happens when the matte has no subject", OFFSET(params.empty), AV_OPT_TYPE_INT, { .i64 = BOKEH_EMPTY_AUTO }, 0, BOKEH_EMPTY_KEEP, FLAGS, .unit = "empty" },
        CONST("auto", "blur everything, or in a portrait focus on the centre", BOKEH_EMPTY_AUTO, "empty"),
        CONST("keep", "pass the frame through unchanged",                      BOKEH_EMPTY_KEEP, "empty"),

    /*
     * An option that the user gives overrides the preset even if it has its default value, but
     * AVOptions do not record which options were given. Defaults are written in the order of this
     * table, so these entries replace them by a mark that init() looks for. They have no flags,
     * which keeps them out of the help. New options go above them.
     */
    { "unset_radius", "internal", OFFSET(expr[EXPR_RADIUS]), AV_OPT_TYPE_STRING, { .str = NULL } },
    UNSET(highlight, DOUBLE, dbl), UNSET(threshold, DOUBLE, dbl),
    UNSET(quality, INT, i64), UNSET(boost, INT, i64), UNSET(find, INT, i64),
    UNSET(track, INT, i64), UNSET(empty, INT, i64),
    { NULL }
};

FRAMESYNC_DEFINE_CLASS(bokeh, BokehContext, fs);

/* An empty string is how a command unsets an option. */
static int is_set(const char *text)
{
    return text && *text;
}

static int check_shape_options(AVFilterContext *ctx)
{
    const BokehContext *s = ctx->priv;
    const BokehOptions *opt = &s->opt;
    const char *sources[4];
    int count = 0;

    if (is_set(opt->kernel))
        sources[count++] = "kernel";
    else if (opt->shape != SHAPE_DISC)
        sources[count++] = "shape";
    if (opt->params.blades)
        sources[count++] = "blades";
    if (is_set(opt->aperture))
        sources[count++] = "aperture";
    if (count < 2)
        return 0;
    av_log(ctx, AV_LOG_ERROR, "%s and %s cannot be combined: each gives the whole shape\n",
           sources[0], sources[1]);
    return AVERROR(EINVAL);
}

/* Of the inputs after the first, the one that map_channel must suit. */
static int input_of_channel(const bokeh_params *params)
{
    return params->map == BOKEH_MAP_PORTRAIT && params->map_channel != BOKEH_CHANNEL_ALPHA;
}

/* A radius that varies can only be checked as it comes. */
static int check_params(AVFilterContext *ctx)
{
    const BokehContext *s = ctx->priv;
    const double radius = s->expr[EXPR_RADIUS].constant;
    bokeh_params params = s->opt.params;
    const unsigned input = 1 + input_of_channel(&params);
    const AVFilterLink *link = input < ctx->nb_inputs ? ctx->inputs[input] : NULL;
    const int has_map = link && link->format >= 0;
    bokeh_image map;
    bokeh_error error;

    if (has_map)
        ff_bokeh_layout(&map, link->format);
    params.shape    = params.blades ? NULL : s->shape;
    params.radius   = isnan(radius) ? 0 : radius;
    params.distance = s->expr[EXPR_DISTANCE].parsed ? 1 : 0;
    return ff_bokeh_result(ctx, bokeh_params_fit(&params, has_map ? &map : NULL, &error), &error);
}

static int load_shape(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;
    const BokehOptions *opt = &s->opt;
    bokeh_error error;

    if (is_set(opt->aperture))
        return ff_bokeh_load_aperture(ctx, opt->aperture, &s->shape);
    if (is_set(opt->kernel))
        return ff_bokeh_result(ctx, bokeh_shape_from_file(opt->kernel, &s->shape, &error), &error);
    return ff_bokeh_result(ctx, bokeh_shape_builtin(shape_names[opt->shape], opt->components,
                                                    &s->shape, &error), &error);
}

static int load_expr(AVFilterContext *ctx, int index)
{
    BokehContext *s = ctx->priv;
    const char *text = s->opt.expr[index];

    if (index >= EXPR_FOCUS && !is_set(text))
        return 0;
    return bokeh_expr_set(ctx, &s->expr[index], text ? text : "");
}

static int replace_expr(AVFilterContext *ctx, int index)
{
    BokehExpr *expr = &((BokehContext *)ctx->priv)->expr[index];
    BokehExpr other = *expr;
    int ret;

    expr->parsed = NULL;
    if ((ret = load_expr(ctx, index)) < 0 || (ret = check_params(ctx)) < 0)
        FFSWAP(BokehExpr, *expr, other);
    av_expr_free(other.parsed);
    return ret;
}

static int replace_shape(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;
    bokeh_shape *other = s->shape;
    int ret;

    s->shape = NULL;
    if ((ret = load_shape(ctx)) < 0 || (ret = check_params(ctx)) < 0)
        FFSWAP(bokeh_shape *, s->shape, other);
    bokeh_shape_destroy(other);
    return ret;
}

/* Only what the option bears on is loaded again: a new radius does not reread a file. */
static int apply_option(AVFilterContext *ctx, const AVOption *option)
{
    const BokehContext *s = ctx->priv;
    const void *field = (const uint8_t *)s + option->offset;
    const int is_builtin = !is_set(s->opt.kernel) && !is_set(s->opt.aperture);
    int ret = check_shape_options(ctx);

    if (ret < 0)
        return ret;
    for (int i = 0; i < EXPR_NB; i++)
        if (field == &s->opt.expr[i])
            return replace_expr(ctx, i);
    if (field == &s->opt.kernel || field == &s->opt.aperture ||
        (is_builtin && (field == &s->opt.shape || field == &s->opt.components)))
        return replace_shape(ctx);
    return check_params(ctx);
}

static int process_command(AVFilterContext *ctx, const char *cmd, const char *arg,
                           char *res, int res_len, int flags)
{
    BokehContext *s = ctx->priv;
    const AVOption *option = av_opt_find(s, cmd, NULL, FLAGS, 0);
    const BokehOptions before = s->opt;
    char **string = NULL, *old_string = NULL;
    int ret;

    if (!option)
        return AVERROR(ENOSYS);
    /* Setting a string would free the old one, which is needed until the new one has passed. */
    if (option->type == AV_OPT_TYPE_STRING) {
        string = (char **)((uint8_t *)s + option->offset);
        FFSWAP(char *, *string, old_string);
    }

    ret = ff_filter_process_command(ctx, cmd, arg, res, res_len, flags);
    if (ret >= 0)
        ret = apply_option(ctx, option);
    if (ret < 0) {
        av_log(ctx, AV_LOG_ERROR, "Command '%s %s' refused; nothing has changed\n", cmd, arg ? arg : "");
        av_free(string ? *string : NULL);
        s->opt = before;
        return ret;
    }
    av_free(old_string);
    return 0;
}

static double seconds_of(const AVFilterContext *ctx, const AVFrame *frame)
{
    const AVRational time_base = ctx->inputs[0]->time_base;

    return frame->pts == AV_NOPTS_VALUE ? NAN : (double)frame->pts * time_base.num / time_base.den;
}

static void evaluate(AVFilterContext *ctx, const AVFrame *frame, bokeh_params *params)
{
    BokehContext *s = ctx->priv;
    BokehExpr *x = &s->expr[EXPR_FOCUS_X], *y = &s->expr[EXPR_FOCUS_Y];
    const double vars[VAR_NB] = {
        [VAR_W] = frame->width,
        [VAR_H] = frame->height,
        [VAR_N] = (double)s->frame_count,
        [VAR_T] = seconds_of(ctx, frame),
    };

    *params           = s->opt.params;
    params->shape     = params->blades ? NULL : s->shape;
    params->radius    = bokeh_expr_eval(ctx, &s->expr[EXPR_RADIUS],   vars);
    params->rotation  = bokeh_expr_eval(ctx, &s->expr[EXPR_ROTATION], vars);
    params->autofocus = x->parsed || y->parsed;
    params->focus_x   = x->parsed ? bokeh_expr_eval(ctx, x, vars) : frame->width  / 2.0;
    params->focus_y   = y->parsed ? bokeh_expr_eval(ctx, y, vars) : frame->height / 2.0;
    params->fixed_focus = !!s->expr[EXPR_FOCUS].parsed;
    if (params->fixed_focus)
        params->focus = bokeh_expr_eval(ctx, &s->expr[EXPR_FOCUS], vars);
    if (s->expr[EXPR_DISTANCE].parsed)
        params->distance = bokeh_expr_eval(ctx, &s->expr[EXPR_DISTANCE], vars);
}

/* A frame can differ from its link when the graph is not rebuilt for a change mid-stream. */
static AVFrame *get_output(AVFilterLink *outlink, const AVFrame *in)
{
    AVFrame *out;

    if (in->format == outlink->format) {
        out = ff_get_video_buffer(outlink, in->width, in->height);
    } else if ((out = av_frame_alloc())) {
        out->format = in->format;
        out->width  = in->width;
        out->height = in->height;
        if (av_frame_get_buffer(out, 0) < 0)
            av_frame_free(&out);
    }
    if (out && av_frame_copy_props(out, in) < 0)
        av_frame_free(&out);
    return out;
}

/*
 * A live stream must not die of an expression or a command, so the nearest that is allowed is used.
 * Only a map_channel that is wrong from the first frame on is left for libbokeh to refuse.
 */
static void fit_params(AVFilterContext *ctx, bokeh_params *params, const bokeh_image *map)
{
    BokehContext *s = ctx->priv;
    bokeh_error error;

    if (bokeh_params_fit(params, s->frame_count ? map : NULL, &error) == BOKEH_OK || s->warned_of_fit)
        return;
    av_log(ctx, AV_LOG_WARNING, "%s. Using the nearest that is allowed; this is said only once.\n",
           error.message);
    s->warned_of_fit = 1;
}

/* ffmpeg gives the filters that it inserts to turn a frame upright their bare names. */
static int is_turned_already(const AVFilterContext *ctx)
{
    while (ctx->nb_inputs && ctx->inputs[0]) {
        ctx = ctx->inputs[0]->src;
        if (ctx->name && av_match_name(ctx->name, "transpose,hflip,vflip,rotate"))
            return 1;
    }
    return 0;
}

/* Players turn a phone's video upright only after the user's filters. */
static int quarter_turns_of(AVFilterContext *ctx, const AVFrame *frame)
{
    BokehContext *s = ctx->priv;
    const int turns = ff_bokeh_quarter_turns(frame);

    if (BOKEH_HAVE_MATRIX_ON_EVERY_FRAME)
        s->quarter_turns = FFMAX(turns, 0);
    else if (turns >= 0)
        s->quarter_turns = is_turned_already(ctx) ? 0 : turns;
    return s->quarter_turns;
}

static int blur(AVFilterContext *ctx, bokeh_params *params, const AVFrame *in, const AVFrame *out)
{
    BokehContext *s = ctx->priv;
    const int nb_maps = (int)ctx->nb_inputs - 1;
    bokeh_image source, maps[BOKEH_MAX_MAPS], destination;
    bokeh_error error;
    bokeh_status status;
    int ret = ff_bokeh_image(&source, in);

    if (ret >= 0)
        ret = ff_bokeh_image(&destination, out);
    for (int i = 0; i < nb_maps && ret >= 0; i++) {
        ret = ff_bokeh_image(&maps[i], s->pairing.in[i].map);
        maps[i].serial = s->pairing.in[i].serial;
    }
    if (ret < 0) {
        av_log(ctx, AV_LOG_ERROR, "An input has changed to a pixel format that is not supported\n");
        return AVERROR(ENOSYS);
    }
    if (!params->alpha && !s->warned_of_alpha && ff_bokeh_alpha_is_in_doubt(in)) {
        av_log(ctx, AV_LOG_WARNING, "These float frames do not say what their alpha is, and are taken "
               "as straight. For an EXR use alpha=premultiplied; alpha=straight silences this.\n");
        s->warned_of_alpha = 1;
    }
    source.time          = seconds_of(ctx, in);
    source.quarter_turns = quarter_turns_of(ctx, in);
    fit_params(ctx, params, nb_maps ? &maps[input_of_channel(params)] : NULL);
    params->component_mask = ff_bokeh_component_mask(&source, s->opt.planes);
    status = nb_maps == 2 ?
        bokeh_process_portrait(s->bokeh, params, &source, &maps[0], &maps[1], &destination, &error) :
        bokeh_process(s->bokeh, params, &source, nb_maps ? &maps[0] : NULL, &destination, &error);
    return ff_bokeh_result(ctx, status, &error);
}

static int filter_frame(AVFilterContext *ctx, AVFrame *in, int has_maps)
{
    BokehContext *s = ctx->priv;
    AVFilterLink *outlink = ctx->outputs[0];
    bokeh_params params = { .radius = 0 };
    AVFrame *out = in;
    int ret;

    if (!ctx->is_disabled && has_maps)
        evaluate(ctx, in, &params);
    /* A tracked subject must be followed through frames that are not blurred, too. */
    if (params.radius != 0 || params.fstop != 0 || params.show != BOKEH_SHOW_PICTURE ||
        (params.track && params.autofocus)) {
        out = get_output(outlink, in);
        ret = out ? blur(ctx, &params, in, out) : AVERROR(ENOMEM);
        av_frame_free(&in);
        if (ret < 0) {
            av_frame_free(&out);
            return ret;
        }
    }
    s->frame_count++;
    return ff_filter_frame(outlink, out);
}

static int activate(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;
    AVFilterLink *inlink = ctx->inputs[0], *outlink = ctx->outputs[0];
    AVFrame *in;
    int ret;

    if (ctx->nb_inputs > 1) {
        int has_maps = 0;

        ret = ff_bokeh_pair(ctx, &s->pairing, &s->fs, &in, &has_maps);
        return in ? filter_frame(ctx, in, has_maps) : ret;
    }

    FF_FILTER_FORWARD_STATUS_BACK(outlink, inlink);
    if ((ret = ff_inlink_consume_frame(inlink, &in)) < 0)
        return ret;
    if (ret > 0) {
        ff_filter_set_ready(ctx, 100); /* more frames, or the end, may be waiting */
        return filter_frame(ctx, in, 1);
    }
    FF_FILTER_FORWARD_STATUS(inlink, outlink);
    FF_FILTER_FORWARD_WANTED(outlink, inlink);
    return FFERROR_NOT_READY;
}

/* A map has lists of its own and a side input's pad, so that neither is converted to suit the other. */
static int query_formats(AVFilterContext *ctx)
{
    int ret;

    for (unsigned i = 1; i < ctx->nb_inputs; i++) {
        AVFilterFormatsConfig *map = &ctx->inputs[i]->outcfg;

        if ((ret = ff_formats_ref(ff_make_format_list(ff_bokeh_pix_fmts), &map->formats)) < 0)
            return ret;
#if BOKEH_HAVE_LINK_COLOUR
        if ((ret = ff_formats_ref(ff_all_color_spaces(), &map->color_spaces)) < 0 ||
            (ret = ff_formats_ref(ff_all_color_ranges(), &map->color_ranges)) < 0)
            return ret;
#endif
#if BOKEH_HAVE_ALPHA_MODE
        if ((ret = ff_formats_ref(ff_all_alpha_modes(), &map->alpha_modes)) < 0)
            return ret;
#endif
    }
    return ff_set_common_formats_from_list(ctx, ff_bokeh_pix_fmts);
}

static int config_input(AVFilterLink *inlink)
{
    if (inlink->w > BOKEH_MAX_SIDE || inlink->h > BOKEH_MAX_SIDE) {
        av_log(inlink->dst, AV_LOG_ERROR, "%dx%d is too large: each side must be at most %d\n",
               inlink->w, inlink->h, BOKEH_MAX_SIDE);
        return AVERROR(EINVAL);
    }
    return 0;
}

static int simd_limit(void)
{
    av_unused const int flags = av_get_cpu_flags();

#if ARCH_X86
    if ((flags & AV_CPU_FLAG_AVX2) && (flags & AV_CPU_FLAG_FMA3))
        return flags & AV_CPU_FLAG_AVX512 ? BOKEH_SIMD_AVX512 : BOKEH_SIMD_AVX2;
    return flags & AV_CPU_FLAG_SSE42 ? BOKEH_SIMD_SSE4  :
           flags & AV_CPU_FLAG_SSSE3 ? BOKEH_SIMD_SSSE3 : BOKEH_SIMD_NONE;
#elif ARCH_AARCH64
    return flags & AV_CPU_FLAG_NEON ? BOKEH_SIMD_NEON : BOKEH_SIMD_NONE;
#else
    return BOKEH_SIMD_BEST;
#endif
}

static void log_message(void *ctx, int level, const char *message)
{
    av_log(ctx, level == BOKEH_LOG_WARNING ? AV_LOG_WARNING :
                level == BOKEH_LOG_INFO    ? AV_LOG_INFO    : AV_LOG_VERBOSE, "%s\n", message);
}

static int config_output(AVFilterLink *outlink)
{
    AVFilterContext *ctx = outlink->src;
    BokehContext *s = ctx->priv;
    bokeh_config config;
    bokeh_params models;
    bokeh_error error;
    int ret;

    bokeh_config_defaults(&config, sizeof(config));
    config.threads = ff_filter_get_nb_threads(ctx);
    config.simd    = simd_limit();
    config.log     = log_message;
    config.opaque  = ctx;
    bokeh_destroy(s->bokeh);
    if ((ret = ff_bokeh_result(ctx, bokeh_create(&config, &s->bokeh, &error), &error)) < 0)
        return ret;
    av_log(ctx, AV_LOG_VERBOSE, "libbokeh %s, %s, %d threads\n",
           bokeh_version(), bokeh_simd_name(s->bokeh), config.threads);

    if (s->opt.preset != BOKEH_PRESET_NONE && *s->preset_options)
        av_log(ctx, AV_LOG_INFO, "the preset stands for %s\n", s->preset_options + 1);

    bokeh_params_defaults(&models, sizeof(models));
    models.map         = s->opt.params.map;
    models.find        = s->opt.params.find;
    models.matte_model = s->opt.params.matte_model;
    models.depth_model = s->opt.params.depth_model;
    models.quality     = s->opt.params.quality;
    return ff_bokeh_result(ctx, bokeh_load_models(s->bokeh, &models, &error), &error);
}

static av_cold int preinit(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;

    bokeh_params_defaults(&s->opt.params, sizeof(s->opt.params));
    return bokeh_framesync_preinit(ctx);
}

static av_cold int init(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;
    AVFilterPad pad = {
        .name         = "map",
        .type         = AVMEDIA_TYPE_VIDEO,
        .flags        = AVFILTERPAD_FLAG_SIDE_INPUT,
        .config_props = config_input,
    };
    AVBPrint applied;
    int ret;

    av_bprint_init(&applied, 0, AV_BPRINT_SIZE_AUTOMATIC);
    if ((ret = bokeh_apply_preset(ctx, s->opt.preset, &s->opt.params, &s->opt.expr[EXPR_RADIUS], &applied)) < 0 ||
        (ret = av_bprint_finalize(&applied, &s->preset_options)) < 0)
        return ret;
    for (int i = 0; i < EXPR_NB; i++) {
        s->expr[i] = (BokehExpr){ .spec = &expr_specs[i], .value = expr_specs[i].fallback };
        if ((ret = load_expr(ctx, i)) < 0)
            return ret;
    }
    s->pairing.mode = s->opt.pair;
    if ((ret = check_shape_options(ctx)) < 0 || (ret = load_shape(ctx)) < 0 ||
        (ret = check_params(ctx)) < 0)
        return ret;

    if (s->opt.params.map == BOKEH_MAP_PORTRAIT) {
        pad.name = "matte";
        if ((ret = ff_append_inpad(ctx, &pad)) < 0)
            return ret;
        pad.name = "depth";
    }
    return s->opt.params.map == BOKEH_MAP_NONE ? 0 : ff_append_inpad(ctx, &pad);
}

static av_cold void uninit(AVFilterContext *ctx)
{
    BokehContext *s = ctx->priv;

    for (int i = 0; i < BOKEH_MAX_MAPS; i++)
        av_frame_free(&s->pairing.in[i].map);
    for (int i = 0; i < EXPR_NB; i++)
        av_expr_free(s->expr[i].parsed);
    av_freep(&s->preset_options);
    bokeh_shape_destroy(s->shape);
    bokeh_destroy(s->bokeh);
}

static const AVFilterPad bokeh_inputs[] = {
    {
        .name         = "default",
        .type         = AVMEDIA_TYPE_VIDEO,
        .config_props = config_input,
    },
};

static const AVFilterPad bokeh_outputs[] = {
    {
        .name         = "default",
        .type         = AVMEDIA_TYPE_VIDEO,
        .config_props = config_output,
    },
};

const BokehFilter ff_vf_bokeh = {
    .BOKEH_PUBLIC(name)        = "bokeh",
    .BOKEH_PUBLIC(description) = NULL_IF_CONFIG_SMALL("Blur as an out-of-focus lens does."),
    .BOKEH_PUBLIC(priv_class)  = &bokeh_class,
    .BOKEH_PUBLIC(flags)       = AVFILTER_FLAG_DYNAMIC_INPUTS | AVFILTER_FLAG_SUPPORT_TIMELINE_INTERNAL,
    .priv_size                 = sizeof(BokehContext),
    .preinit                   = preinit,
    .init                      = init,
    .uninit                    = uninit,
    .activate                  = activate,
    .process_command           = process_command,
    FILTER_INPUTS(bokeh_inputs),
    FILTER_OUTPUTS(bokeh_outputs),
    FILTER_QUERY_FUNC(query_formats),
};
