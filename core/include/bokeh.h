/*
 * libbokeh: lens blur for video frames.
 *
 *     bokeh_error error;
 *     bokeh_config config;
 *     bokeh_params params;
 *     bokeh_context *context;
 *
 *     bokeh_config_defaults(&config, sizeof config);
 *     bokeh_params_defaults(&params, sizeof params);
 *     params.radius = 24;
 *     if (bokeh_create(&config, &context, &error) ||
 *         bokeh_process(context, &params, &source, NULL, &destination, &error))
 *         fprintf(stderr, "%s\n", error.message);
 *     bokeh_destroy(context);
 *
 * Structs that begin with `size` may grow at the end in later releases. Always start one with its
 * defaults function: the library then gives defaults to the fields that your build does not know.
 *
 * A context serves one call at a time, from any thread. Contexts share only oneTBB's worker
 * threads, of which a process has one set. A shape never changes, so any number of threads may use
 * it at once.
 *
 * The result depends only on the arguments of bokeh_process(): not on earlier frames, not on the
 * thread count, and not on the CPU, provided that it has fused multiply-add. The exceptions are
 * `ease` and `find`, which look back.
 */
#ifndef BOKEH_H
#define BOKEH_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#define BOKEH_API __attribute__((visibility("default")))
#else
#define BOKEH_API
#endif

#define BOKEH_MAX_RADIUS 1024
#define BOKEH_MAX_SIDE 32768         /* of a frame or a map, in pixels */
#define BOKEH_MAX_APERTURE_SIDE 8192 /* of a picture of the aperture */

/* The library's version, such as "1.2.0". */
BOKEH_API const char* bokeh_version(void);

/* ---- Errors ---- */

typedef enum bokeh_status {
  BOKEH_OK = 0,
  BOKEH_ERROR_INVALID = 1, /* an argument, or the content of a file, is wrong */
  BOKEH_ERROR_MEMORY = 2,
  BOKEH_ERROR_FILE = 3, /* a file could not be read */
  BOKEH_ERROR_INTERNAL = 4
} bokeh_status;

/* A call that fails writes the cause here, unless it was given NULL. */
typedef struct bokeh_error {
  char message[1024];
} bokeh_error;

/* ---- Images ---- */

enum { BOKEH_MODEL_GREY, BOKEH_MODEL_RGB, BOKEH_MODEL_YUV };

enum {
  BOKEH_ALPHA_NONE,
  BOKEH_ALPHA_STRAIGHT,
  BOKEH_ALPHA_PREMULTIPLIED, /* code values were multiplied by alpha */
  BOKEH_ALPHA_PADDING        /* component 3 has no meaning, and is copied */
};

enum { BOKEH_RANGE_UNSPECIFIED, BOKEH_RANGE_LIMITED, BOKEH_RANGE_FULL };

/* Where a chroma sample lies among the luma samples that it covers. */
enum {
  BOKEH_SITING_UNSPECIFIED,
  BOKEH_SITING_LEFT,
  BOKEH_SITING_CENTRE,
  BOKEH_SITING_TOP_LEFT,
  BOKEH_SITING_TOP,
  BOKEH_SITING_BOTTOM_LEFT,
  BOKEH_SITING_BOTTOM
};

#define BOKEH_H273_UNSPECIFIED 2

/* One component's samples, in native byte order, at any alignment. */
typedef struct bokeh_component {
  void* data;       /* the top left sample */
  ptrdiff_t stride; /* bytes from a row to the one below; may be negative */
  int step;         /* samples from a pixel to the next: 1 if planar, up to 4 if interleaved */
} bokeh_component;

/* A view of the caller's pixels. The library keeps no pointer to them after a call. */
typedef struct bokeh_image {
  size_t size;
  int width, height;
  int model; /* BOKEH_MODEL_*; default RGB */
  int alpha; /* BOKEH_ALPHA_*; default none */

  /* Grey; R, G, B; or Y, Cb, Cr. Alpha is always component 3. */
  bokeh_component component[4];
  int depth;                        /* 8 (bytes), 9 to 16 (16-bit words) or 32 (float) */
  int shift;                        /* unused low bits of a word, such as 6 in P010 */
  int log2_chroma_w, log2_chroma_h; /* 0 to 2; YUV only. Chroma sizes round up. */

  /* What is left unspecified, as by default, is guessed from the model, depth and size. */
  int range;    /* BOKEH_RANGE_*; RGB and float are always full range */
  int siting;   /* BOKEH_SITING_* */
  int matrix;   /* ITU-T H.273 MatrixCoefficients, the values of AVColorSpace */
  int transfer; /* ITU-T H.273 TransferCharacteristics, as in AVColorTransferCharacteristic */
  int jpeg;     /* YUV as in JPEG files: guess full range, centre siting, BT.601 and sRGB */

  int interlaced;      /* blur the two fields apart */
  double pixel_aspect; /* a pixel's displayed width over its height; default 1 */

  int half_float; /* with a depth of 16: the words are IEEE half floats */
  int swapped;    /* floats or half floats in the other byte order than the CPU's */

  /* Of a map; optional. Giving the same number, other than 0, as in the context's last call
   * promises the same samples and tags, and saves preparing them again. */
  unsigned long long serial;

  /* Of a source, in seconds, for `ease` and `find`. With NaN, the default, frames are 1/30 s apart.
   */
  double time;
} bokeh_image;

BOKEH_API void bokeh_image_defaults(bokeh_image* image, size_t size);

/* ---- Shapes: what a point of light opens into ---- */

typedef struct bokeh_shape bokeh_shape;

/* `name` is disc, classic, smooth, bubble, ring or gauss; `components` is 1 to 6. */
BOKEH_API bokeh_status bokeh_shape_builtin(const char* name, int components, bokeh_shape** shape,
                                           bokeh_error* error);

/* Reads a kernel file, such as bokeh-design writes. */
BOKEH_API bokeh_status bokeh_shape_from_file(const char* path, bokeh_shape** shape,
                                             bokeh_error* error);

/* A picture of the aperture. It lets light through in proportion to its brightness times its
 * alpha, and its longer side spans twice the radius. */
BOKEH_API bokeh_status bokeh_shape_from_image(const bokeh_image* picture, bokeh_shape** shape,
                                              bokeh_error* error);

/* NULL is allowed. */
BOKEH_API void bokeh_shape_destroy(bokeh_shape* shape);

/* ---- Parameters: any of them may change from one frame to the next ---- */

enum {
  BOKEH_TRANSFER_AUTO, /* from the image */
  BOKEH_TRANSFER_BT1886,
  BOKEH_TRANSFER_SRGB,
  BOKEH_TRANSFER_LINEAR,
  BOKEH_TRANSFER_PQ,
  BOKEH_TRANSFER_HLG,
  BOKEH_TRANSFER_NONE, /* blur each component's code values on their own */

  /* Camera log curves. The first two span all codes, whatever the image's range. */
  BOKEH_TRANSFER_SLOG3,
  BOKEH_TRANSFER_VLOG,
  BOKEH_TRANSFER_LOGC3, /* at EI 800 */
  BOKEH_TRANSFER_APPLELOG
};

enum {
  BOKEH_EDGE_MIRROR,
  BOKEH_EDGE_CLAMP,
  BOKEH_EDGE_WRAP,
  BOKEH_EDGE_PANORAMA /* wraps left and right, mirrors top and bottom */
};

enum {
  BOKEH_BOOST_BRIGHT, /* all above the threshold */
  BOKEH_BOOST_LAMPS,  /* only what is clipped, small, and in dim surroundings */
  BOKEH_BOOST_SPOTS,  /* those, and small lights in bright surroundings */
  BOKEH_BOOST_AUTO    /* spots for a portrait or with `find`, else bright */
};

enum {
  BOKEH_QUALITY_EXACT, /* every channel at full resolution */
  BOKEH_QUALITY_NORMAL,
  BOKEH_QUALITY_DRAFT
};

enum {
  BOKEH_MAP_NONE,
  BOKEH_MAP_MATTE,    /* white stays sharp */
  BOKEH_MAP_DEPTH,    /* white is near */
  BOKEH_MAP_DISTANCE, /* from the camera. 0, less, NaN and an integer's top code are holes. */
  BOKEH_MAP_PORTRAIT  /* a matte and a depth map, for bokeh_process_portrait() */
};

/* Maps that the library makes itself, with models that ONNX Runtime runs. */
enum {
  BOKEH_FIND_NONE,
  BOKEH_FIND_PERSON,  /* as BOKEH_MAP_MATTE */
  BOKEH_FIND_DEPTH,   /* as BOKEH_MAP_DEPTH */
  BOKEH_FIND_PORTRAIT /* as BOKEH_MAP_PORTRAIT */
};

enum {
  BOKEH_SHOW_PICTURE,
  BOKEH_SHOW_MATTE, /* in grey, as it is used */
  BOKEH_SHOW_DEPTH, /* likewise; of a distance map, what is in focus is mid-grey */
  BOKEH_SHOW_FOCUS  /* the source, red in front of the focus, green in it and blue behind it */
};

enum {
  BOKEH_CHANNEL_AUTO, /* judged for each frame */
  BOKEH_CHANNEL_LUMA,
  BOKEH_CHANNEL_ALPHA,
  BOKEH_CHANNEL_COLOURS /* depth drawn in Spectral, turbo, inferno, magma, plasma, viridis or jet */
};

#define BOKEH_FARTHEST 1e9 /* metres; from here on is infinity */

#define BOKEH_HIGHLIGHT_AUTO (-1.0)
#define BOKEH_EASE_AUTO (-1.0)
#define BOKEH_GROW_AUTO (-1000.0)
#define BOKEH_MAX_GROW 100

typedef struct bokeh_params {
  size_t size;

  /* Rows of the frame from the centre to the rim's half height: 0 (a copy) to BOKEH_MAX_RADIUS.
   * Default 16. */
  double radius;
  const bokeh_shape* shape; /* NULL, the default, is the disc with 5 components */
  double softness;          /* 0 (default) to 1: feathers the rim */
  double aspect;            /* the shape's displayed width over its height, 0.25 to 4; default 1 */

  int blades;       /* 0 (default), or 3 to 16 for a polygon; `shape` must then be NULL */
  double rotation;  /* of a polygon or picture, degrees clockwise; at 0 a corner is up */
  double roundness; /* of a polygon: 0 (default) is straight, 1 a circle */

  /* Stops of light given back to clipped highlights, 0 to 8. The default, BOKEH_HIGHLIGHT_AUTO, is
   * 3 for integer video with an SDR transfer (4 for lamps and spots) and 0 otherwise. */
  double highlight;
  double threshold; /* the signal level where that begins, 0 to below 1; default 0.8 */

  int transfer;       /* BOKEH_TRANSFER_*; default auto */
  int edge;           /* BOKEH_EDGE_*; default mirror */
  int quality;        /* BOKEH_QUALITY_*; default normal */
  int component_mask; /* bit i blurs component i, and the others are copied; default 15 */

  /* At depth d the radius is radius * max(0, |d - focus| - range). */
  int map;      /* BOKEH_MAP_*; default none */
  int invert;   /* swaps a matte's or depth map's black and white */
  double focus; /* 0 to 1; default 1 */
  double range; /* 0 (default) to 1 */

  /* With `autofocus`, the depth found at this pixel of the frame takes the place of `focus`. */
  int autofocus;
  double focus_x, focus_y;

  /* Of a matte or a depth map. In a portrait, `invert` and the two values are the depth map's,
   * alpha is the matte's, and colours are the depth map's. */
  int map_channel;             /* BOKEH_CHANNEL_*; default auto */
  double map_black, map_white; /* the values that count as 0 and 1; default 0 and 1 */

  /* With BOKEH_MAP_DISTANCE, the radius at z metres is radius * max(0, |1 - distance / z| - range),
   * and at most 4 * radius. With `fstop` it is at most BOKEH_MAX_RADIUS instead. */
  double distance; /* metres in focus. At 0, the default: what is at focus_x and focus_y with
                      `autofocus`, else in the centre. */
  double unit;     /* metres for 1 in the map. 0, the default, is 1 for floats, else 0.001. */

  /* Unless `fstop` is 0, the default, this lens takes the place of `radius` for a distance map. */
  double fstop;
  double focal;  /* millimetres; default 50 */
  double sensor; /* its width in millimetres; default 36 */

  int refine; /* sharpens the edges of a depth map or of a matte smaller than the frame; default 1
               */

  /* BOKEH_ALPHA_STRAIGHT or _PREMULTIPLIED overrides what a source with alpha says; default 0. */
  int alpha;

  int boost; /* BOKEH_BOOST_*: what `highlight` raises; default auto */

  /* -0.25 to 0.25; default 0. Red's radius is 1 - fringe times green's, and blue's 1 + fringe. In
   * front of focus it is the reverse. */
  double fringe;

  /* 0 (default) to 1.5. The shape is cut by a disc of its radius, which at the frame's corners is
   * shifted towards the centre by so many radii. */
  double catseye;

  double grain; /* 0 (default) to 2; 1 gives what is blurred the grain that the source has */
  int dither;   /* dithers what is blurred down to an integer format's depth; default 0 */

  /* Seconds that a focus which was found in the map takes to go 63% of the way to a new depth: 0 to
   * 60. A cut, or a time that goes back, starts it afresh. The default, BOKEH_EASE_AUTO, is 0, or
   * 0.3 with `find`. */
  double ease;

  double front; /* 0 to 1 (default): scales the blur of what is in front of the focus */

  /* Pixels by which a matte's subject and a depth map's blurred foreground are widened, or below 0
   * narrowed, up to BOKEH_MAX_GROW. The default, BOKEH_GROW_AUTO, is 0, or a few for
   * BOKEH_FIND_DEPTH. */
  double grow;

  int show; /* BOKEH_SHOW_*: what is put out; default the picture */

  /* A portrait is focused on its subject, unless this says to use `focus`, or `autofocus` is set.
   */
  int fixed_focus;

  int find; /* BOKEH_FIND_*; default none. `map` must then be none, and no map is read. */

  /* A known model's name, or the path of an ONNX file. NULL, the default, and "auto" take the one
   * that is installed and suits `quality` when the context first needs it. */
  const char* matte_model;
  const char* depth_model;
} bokeh_params;

BOKEH_API void bokeh_params_defaults(bokeh_params* params, size_t size);

/* Fails exactly when bokeh_process() would refuse these parameters for a frame of square pixels.
 * Beside values out of range, that is a blur so large at BOKEH_QUALITY_EXACT that even a small
 * frame would take seconds or hundreds of megabytes. Where only the shape of a frame's pixels or
 * `fstop` makes it so large, bokeh_process() caps the radius, and warns. */
BOKEH_API bokeh_status bokeh_params_check(const bokeh_params* params, bokeh_error* error);

/* The same check, which also holds `map_channel` to the format of `map`, unless that is NULL.
 * For a portrait, call it with the matte if the channel is alpha, and else with the depth map. If
 * it fails for the radius or the channel, `params` has the nearest values that pass. That lets a
 * live stream go on. */
BOKEH_API bokeh_status bokeh_params_fit(bokeh_params* params, const bokeh_image* map,
                                        bokeh_error* error);

/* ---- Blurring ---- */

/* The widest instruction set to use, if the CPU has it. */
enum {
  BOKEH_SIMD_BEST,
  BOKEH_SIMD_NONE,
  BOKEH_SIMD_SSSE3,
  BOKEH_SIMD_SSE4,
  BOKEH_SIMD_AVX2,
  BOKEH_SIMD_AVX512,
  BOKEH_SIMD_NEON
};

enum { BOKEH_LOG_WARNING, BOKEH_LOG_VERBOSE, BOKEH_LOG_INFO };

typedef struct bokeh_config {
  size_t size;
  int threads; /* 0, the default, is one for each core */
  int simd;    /* BOKEH_SIMD_*; default best */

  /* Optional. Hears, on the calling thread, how colour is being read, and once each, which
   * tags are odd and why a map looks wrong. */
  void (*log)(void* opaque, int level, const char* message);
  void* opaque;
} bokeh_config;

BOKEH_API void bokeh_config_defaults(bokeh_config* config, size_t size);

/* Threads and scratch memory. Scratch grows to fit the most demanding frame so far, so a steady
 * stream allocates nothing after its first frame, but once more if a matte keeps its `serial`. */
typedef struct bokeh_context bokeh_context;

BOKEH_API bokeh_status bokeh_create(const bokeh_config* config, bokeh_context** context,
                                    bokeh_error* error);

/* NULL is allowed. */
BOKEH_API void bokeh_destroy(bokeh_context* context);

/* The name of the instruction set in use, such as "AVX2". */
BOKEH_API const char* bokeh_simd_name(const bokeh_context* context);

/* Loads the models that params->find needs, so that a missing or unsuitable one is known before the
 * first frame. bokeh_process() does that too. Nothing is ever downloaded. */
BOKEH_API bokeh_status bokeh_load_models(bokeh_context* context, const bokeh_params* params,
                                         bokeh_error* error);

/* Blurs `source` into `destination`, which has the same size and format, takes the source's tags,
 * and must not overlap it. `map` is read if params->map asks for one. It may have any size and
 * format: it is stretched over the frame.
 *
 * A float sample that is NaN or infinite counts as 0. After a failure the destination's content is
 * undefined, and the context can still be used. */
BOKEH_API bokeh_status bokeh_process(bokeh_context* context, const bokeh_params* params,
                                     const bokeh_image* source, const bokeh_image* map,
                                     const bokeh_image* destination, bokeh_error* error);

/* The same for BOKEH_MAP_PORTRAIT. The matte's subject stays sharp, and all else is blurred by its
 * depth. The two maps may differ in size and format. */
BOKEH_API bokeh_status bokeh_process_portrait(bokeh_context* context, const bokeh_params* params,
                                              const bokeh_image* source, const bokeh_image* matte,
                                              const bokeh_image* depth,
                                              const bokeh_image* destination, bokeh_error* error);

#ifdef __cplusplus
}
#endif

#endif /* BOKEH_H */
