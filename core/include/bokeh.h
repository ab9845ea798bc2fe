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
 * Structs that begin with `size` may gain fields at the end in later releases. Always initialise
 * one with its defaults function, which records the size that you compiled with. A newer library
 * then uses defaults for the fields that your build does not have.
 *
 * A context may be used from any thread, but by only one call at a time. All contexts share
 * oneTBB's worker threads. Those that use bokeh_params.find also share their models and scratch
 * memory. A shape is immutable, so any number of threads may use it at once.
 *
 * The output depends only on the arguments of bokeh_process(): not on earlier frames, not on the
 * thread count, and not on the CPU, provided that it has fused multiply-add. The exceptions are
 * the options `ease`, `find`, `track` and `empty`, which also use the context's earlier frames.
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

#define BOKEH_MAX_RADIUS 1024        /* the largest blur radius, in pixels */
#define BOKEH_MAX_SIDE 32768         /* the largest width or height of a frame or map */
#define BOKEH_MAX_APERTURE_SIDE 8192 /* the same limit for a picture of the aperture */

/* Returns the library's version, such as "1.2.0", as a static string. */
BOKEH_API const char* bokeh_version(void);

/* ---- Errors ---- */

/* The result of every function that can fail. */
typedef enum bokeh_status {
  BOKEH_OK = 0,
  BOKEH_ERROR_INVALID = 1, /* an argument, or the content of a file, is wrong */
  BOKEH_ERROR_MEMORY = 2,  /* out of memory */
  BOKEH_ERROR_FILE = 3,    /* a file could not be read */
  BOKEH_ERROR_INTERNAL = 4 /* any other failure inside the library */
} bokeh_status;

/* The last argument of every function that can fail; NULL is allowed. On failure, `message`
 * receives the cause as a NUL-terminated string. On success it is left unchanged. */
typedef struct bokeh_error {
  char message[1024];
} bokeh_error;

/* ---- Images ---- */

/* Colour models, for bokeh_image.model. */
enum { BOKEH_MODEL_GREY, BOKEH_MODEL_RGB, BOKEH_MODEL_YUV };

/* The meaning of component 3, for bokeh_image.alpha. */
enum {
  BOKEH_ALPHA_NONE,          /* there is no component 3 */
  BOKEH_ALPHA_STRAIGHT,      /* alpha; the colours are not multiplied by it */
  BOKEH_ALPHA_PREMULTIPLIED, /* alpha; the colours' code values are multiplied by it */
  BOKEH_ALPHA_PADDING        /* component 3 has no meaning, and is copied unchanged */
};

/* The range of integer code values, for bokeh_image.range. At 8 bits, limited range has black at 16
 * and white at 235, and full range has them at 0 and 255. */
enum { BOKEH_RANGE_UNSPECIFIED, BOKEH_RANGE_LIMITED, BOKEH_RANGE_FULL };

/* Chroma siting, for bokeh_image.siting: where a subsampled chroma sample lies among the luma
 * samples that it covers. */
enum {
  BOKEH_SITING_UNSPECIFIED,
  BOKEH_SITING_LEFT,
  BOKEH_SITING_CENTRE,
  BOKEH_SITING_TOP_LEFT,
  BOKEH_SITING_TOP,
  BOKEH_SITING_BOTTOM_LEFT,
  BOKEH_SITING_BOTTOM
};

/* The ITU-T H.273 code for "unspecified": the default of bokeh_image.matrix and .transfer. */
#define BOKEH_H273_UNSPECIFIED 2

/* The memory layout of one component, such as Y or R. Samples may have any alignment, and are in
 * the CPU's byte order unless bokeh_image.swapped is set. */
typedef struct bokeh_component {
  void* data;       /* the address of the top left sample */
  ptrdiff_t stride; /* bytes from a row to the one below; may be negative */
  int step;         /* samples from one pixel to the next: 1 (default) if planar, up to 4 */
} bokeh_component;

/* Describes a frame, a map or a picture of an aperture, in memory that the caller owns. The library
 * keeps no pointer to the pixels after a call returns. */
typedef struct bokeh_image {
  size_t size;       /* set by bokeh_image_defaults() */
  int width, height; /* in pixels, 1 to BOKEH_MAX_SIDE */
  int model;         /* BOKEH_MODEL_*; default RGB */
  int alpha;         /* BOKEH_ALPHA_*; default none */

  /* The components in the order of the model: grey; R, G, B; or Y, Cb, Cr. Alpha is always
   * component 3, even in a grey image. Components that the image does not have are ignored. */
  bokeh_component component[4];

  /* Bits per sample: 8 (bytes; the default), 9 to 16 (16-bit words) or 32 (floats). */
  int depth;

  /* The number of unused low bits in each 16-bit word, such as 6 in P010. Default 0. */
  int shift;

  /* Chroma subsampling, for YUV only: how many times the width and the height are halved, 0
   * (default) to 2. Both are 1 for 4:2:0. The size of a chroma plane is rounded up. */
  int log2_chroma_w, log2_chroma_h;

  /* Colour tags. They are unspecified by default, and the library then guesses them from the model,
   * depth and size. */
  int range;    /* BOKEH_RANGE_*; RGB and float are always full range */
  int siting;   /* BOKEH_SITING_* */
  int matrix;   /* ITU-T H.273 MatrixCoefficients, the values of AVColorSpace */
  int transfer; /* ITU-T H.273 TransferCharacteristics, as in AVColorTransferCharacteristic */
  int jpeg;     /* nonzero for JPEG's YUV: guess full range, centre siting, BT.601 and sRGB */

  int interlaced;      /* nonzero blurs the two fields separately; default 0 */
  double pixel_aspect; /* a pixel's displayed width over its height; default 1 */

  int half_float; /* nonzero, with a depth of 16: the words are IEEE half floats */
  int swapped;    /* nonzero: floats or half floats are in the opposite byte order to the CPU's */

  /* For a map only: an optional number that identifies its content. If it equals the map's serial
   * in the context's previous call, the caller promises that the samples and tags are the same too,
   * and the library does not prepare the map again. 0, the default, promises nothing. */
  unsigned long long serial;

  /* For a source frame only: its timestamp in seconds, which `ease` and `find` use. If it is NaN
   * (the default) or equals the previous frame's, the frame is taken to come 1/30 s after the
   * previous one. */
  double time;

  /* For a source frame only: how many clockwise quarter turns, 0 (default) to 3, would make it
   * upright, as given by a phone's display matrix. Only `find` uses this. The frame is not rotated,
   * and positions such as focus_x still refer to the frame as it is stored. */
  int quarter_turns;
} bokeh_image;

/* Fills `image` with the defaults: planar 8-bit RGB, with no dimensions or data yet. Pass
 * sizeof(bokeh_image) as `size`. */
BOKEH_API void bokeh_image_defaults(bokeh_image* image, size_t size);

/* ---- Shapes: what an out-of-focus point of light looks like ---- */

/* The shape of the blur, whatever its size; see bokeh_params.shape. The next three functions each
 * store a new shape in `*shape`, or NULL on failure. Free it with bokeh_shape_destroy(). */
typedef struct bokeh_shape bokeh_shape;

/* Creates a built-in round shape. `name` is "disc", "classic" (Niemitalo's published discs),
 * "smooth" (fades towards the rim), "bubble" (bright rim), "ring" (mirror lens) or "gauss".
 * `components`, 1 to 6, is the number of complex Gaussians that approximate the shape. More are
 * slower, but have less ripple: below 5, bright lights get faint rings. */
BOKEH_API bokeh_status bokeh_shape_builtin(const char* name, int components, bokeh_shape** shape,
                                           bokeh_error* error);

/* Creates a round shape from the kernel file at `path`, such as the bokeh-design tool writes. */
BOKEH_API bokeh_status bokeh_shape_from_file(const char* path, bokeh_shape** shape,
                                             bokeh_error* error);

/* Creates a shape from a picture of the aperture. Each pixel lets light through in proportion to
 * its brightness times its alpha, and the picture's longer side spans twice the blur radius. Fails
 * if a side exceeds BOKEH_MAX_APERTURE_SIDE, or if the picture lets no light through. */
BOKEH_API bokeh_status bokeh_shape_from_image(const bokeh_image* picture, bokeh_shape** shape,
                                              bokeh_error* error);

/* Frees a shape. NULL is allowed. */
BOKEH_API void bokeh_shape_destroy(bokeh_shape* shape);

/* ---- Parameters: any of them may change from one frame to the next ---- */

/* Transfer functions, for bokeh_params.transfer: how code values are converted to the linear light
 * that is blurred. */
enum {
  BOKEH_TRANSFER_AUTO,   /* follow the source's tags */
  BOKEH_TRANSFER_BT1886, /* a pure 2.4 power */
  BOKEH_TRANSFER_SRGB,
  BOKEH_TRANSFER_LINEAR,
  BOKEH_TRANSFER_PQ,
  BOKEH_TRANSFER_HLG,
  BOKEH_TRANSFER_NONE, /* no conversion: blur each component's code values separately */

  /* Camera log curves. S-Log3 and V-Log span all code values, whatever the image's `range`. */
  BOKEH_TRANSFER_SLOG3,
  BOKEH_TRANSFER_VLOG,
  BOKEH_TRANSFER_LOGC3, /* at EI 800 */
  BOKEH_TRANSFER_APPLELOG
};

/* Edge modes, for bokeh_params.edge: what the blur reads beyond the edges of the frame. */
enum {
  BOKEH_EDGE_MIRROR,  /* the frame's reflection */
  BOKEH_EDGE_CLAMP,   /* the outermost pixels, repeated */
  BOKEH_EDGE_WRAP,    /* the opposite side of the frame */
  BOKEH_EDGE_PANORAMA /* for 360-degree video: wraps left and right, mirrors top and bottom */
};

/* For bokeh_params.boost: which pixels `highlight` brightens before the blur. */
enum {
  BOKEH_BOOST_BRIGHT, /* everything above `threshold`, including skies */
  BOKEH_BOOST_LAMPS,  /* only small, clipped lights in dim surroundings */
  BOKEH_BOOST_SPOTS,  /* lamps, and also small lights in bright surroundings */
  BOKEH_BOOST_AUTO    /* SPOTS with BOKEH_MAP_PORTRAIT or `find`, otherwise BRIGHT */
};

/* For bokeh_params.quality: the trade between accuracy and speed. */
enum {
  BOKEH_QUALITY_EXACT,  /* blurs at full size, or a portrait's background at half size; slow */
  BOKEH_QUALITY_NORMAL, /* runs a large blur on a downsampled copy of the frame */
  BOKEH_QUALITY_DRAFT   /* downsamples from a smaller radius on, and has coarser depth edges */
};

/* Kinds of map, for bokeh_params.map. A map is a second image that controls how much each pixel is
 * blurred. */
enum {
  BOKEH_MAP_NONE,  /* the whole frame is blurred equally */
  BOKEH_MAP_MATTE, /* the subject's alpha: white stays sharp, and black is blurred */
  BOKEH_MAP_DEPTH, /* relative depth: white (1) is near, and black (0) is far */
  /* Real distance from the camera; see bokeh_params.unit. Zero, negative values, NaN and an integer
   * format's highest code mark holes, which are inpainted from their surroundings. */
  BOKEH_MAP_DISTANCE,
  BOKEH_MAP_PORTRAIT /* a matte and a depth map, for bokeh_process_portrait() */
};

/* For bokeh_params.find: maps that the library makes itself, by running models in ONNX Runtime. */
enum {
  BOKEH_FIND_NONE,    /* no model is run */
  BOKEH_FIND_PERSON,  /* a matte of people, used as with BOKEH_MAP_MATTE */
  BOKEH_FIND_DEPTH,   /* a depth map, used as with BOKEH_MAP_DEPTH */
  BOKEH_FIND_PORTRAIT /* both, used as with BOKEH_MAP_PORTRAIT */
};

/* For bokeh_params.show: the normal output, or a diagnostic view. A view is refused without the
 * map that it shows. */
enum {
  BOKEH_SHOW_PICTURE, /* the blurred frame */
  BOKEH_SHOW_MATTE,   /* the matte as the blur uses it, in grey */
  BOKEH_SHOW_DEPTH,   /* the depth likewise; for a distance map, mid-grey is in focus */
  BOKEH_SHOW_FOCUS /* the source, tinted red in front of the focus, green in it and blue behind */
};

/* For bokeh_params.map_channel: which part of a map's image holds its values. */
enum {
  BOKEH_CHANNEL_AUTO,  /* chosen from the map's content, for each frame */
  BOKEH_CHANNEL_LUMA,  /* the map's brightness */
  BOKEH_CHANNEL_ALPHA, /* the map's alpha, which it must have */
  /* Depth in false colour: the Spectral, turbo, inferno, magma, plasma, viridis or jet colour map.
   * Not for a grey image or a distance map. */
  BOKEH_CHANNEL_COLOURS
};

/* Values of bokeh_params.merge. */
enum {
  BOKEH_MERGE_ADD,  /* what is white in the given matte stays sharp too */
  BOKEH_MERGE_LIMIT /* only the people inside the given matte stay sharp */
};

/* Values of bokeh_params.empty. */
enum {
  BOKEH_EMPTY_AUTO, /* a matte blurs everything, and a portrait focuses on the centre */
  BOKEH_EMPTY_KEEP  /* the blur fades out in half a second, or at once after a cut */
};

/* For bokeh_params_preset(). */
enum {
  BOKEH_PRESET_NONE,
  BOKEH_PRESET_PORTRAIT, /* sharp people before a background that is blurred by its depth */
  BOKEH_PRESET_CALL,     /* a strong, even and fast blur that hides the room */
  BOKEH_PRESET_DEFOCUS   /* the whole picture out of focus */
};

#define BOKEH_FARTHEST 1e9 /* in metres; this distance or more counts as infinity */

/* Values of `highlight`, `ease` and `grow` that let the library choose. */
#define BOKEH_HIGHLIGHT_AUTO (-1.0)
#define BOKEH_EASE_AUTO (-1.0)
#define BOKEH_GROW_AUTO (-1000.0)
#define BOKEH_MAX_GROW 100 /* the limit of `grow` in either direction, in pixels */

/* The settings for one frame. A value outside its stated range is refused, not clamped. */
typedef struct bokeh_params {
  size_t size; /* set by bokeh_params_defaults() */

  /* The blur radius in pixels, measured vertically from the shape's centre to where its rim has
   * fallen to half brightness. From 0, which copies the frame, to BOKEH_MAX_RADIUS; default 16. */
  double radius;
  const bokeh_shape* shape; /* NULL, the default, is "disc" with 5 components */
  double softness;          /* 0 (default) to 1: higher values feather the rim more */
  double aspect;            /* the shape's displayed width over its height, 0.25 to 4; default 1 */

  /* The number of iris blades: 0 (default) uses `shape`. 3 to 16 gives a polygon with the same area
   * as the disc of `radius`, and `shape` must then be NULL. */
  int blades;
  double rotation; /* of the polygon or aperture picture, in degrees clockwise; 0 has a corner up */
  double roundness; /* of the polygon's sides: 0 (default) is straight, and 1 makes a circle */

  /* How many stops brighter clipped highlights are made before the blur, 0 to 8. Without this, a
   * clipped lamp gives a dull disc. The default, BOKEH_HIGHLIGHT_AUTO, is 3 for integer video with
   * an SDR transfer (4 with BOKEH_BOOST_LAMPS or _SPOTS), and otherwise 0. */
  double highlight;
  double threshold; /* the signal level where highlights begin, 0 to below 1; default 0.8 */

  int transfer;       /* BOKEH_TRANSFER_*; default auto */
  int edge;           /* BOKEH_EDGE_*; default mirror */
  int quality;        /* BOKEH_QUALITY_*; default normal */
  int component_mask; /* component i is blurred if bit i is set, or else copied; default 15 (all) */

  /* The kind of map that is passed with each frame: BOKEH_MAP_*; default none. With a depth map, a
   * pixel of depth d (0 to 1) is blurred with a radius of
   *     radius * max(0, |d - focus| - range). */
  int map;
  int invert;   /* nonzero swaps black and white in a matte or depth map; default 0 */
  double focus; /* the depth that is in focus, from 0 (far) to 1 (near, the default) */
  double range; /* how much depth stays sharp on each side of the focus, 0 (default) to 1 */

  /* If `autofocus` is nonzero, the map's depth at (focus_x, focus_y) is used instead of `focus`.
   * The position is in pixels of the frame, from its top left corner. All three default to 0. */
  int autofocus;
  double focus_x, focus_y;

  /* How the values of a matte or depth map are read. In a portrait, BOKEH_CHANNEL_ALPHA applies to
   * the matte, while BOKEH_CHANNEL_COLOURS, `invert`, map_black and map_white apply to the depth
   * map. If only one of a portrait's maps is given, and the other is found, they all apply to the
   * given map. */
  int map_channel; /* BOKEH_CHANNEL_*; default auto */

  /* The map values that are rescaled to 0 and 1, on a scale where an integer format's white is 1.
   * The defaults are 0 and 1, and map_white must be above map_black. */
  double map_black, map_white;

  /* For BOKEH_MAP_DISTANCE only: the distance in focus, in metres. 0, the default, focuses on what
   * is at (focus_x, focus_y) if `autofocus` is set, and otherwise on the centre of the frame. A
   * pixel at z metres is blurred with a radius of
   *     radius * max(0, |1 - distance / z| - range),
   * which is limited to 4 * radius, or with `fstop` to BOKEH_MAX_RADIUS. */
  double distance;

  /* The metres that a value of 1 in a distance map stands for. 0, the default, takes floats as
   * metres (1) and integers as millimetres (0.001). */
  double unit;

  /* For BOKEH_MAP_DISTANCE only: the f-number of a thin lens, 0.01 to 1000, or 0 (default) for
   * none. With a lens, `radius` is replaced by the radius of the lens's circle of confusion at
   * infinity, which follows from `fstop`, `focal`, `sensor` and the distance in focus. */
  double fstop;
  double focal;  /* the lens's focal length in millimetres, 1 to 10000; default 50 */
  double sensor; /* the sensor's width in millimetres, 1 to 1000; default 36 */

  /* Nonzero (the default is 1) sharpens the soft edges of a depth or distance map, and of a matte
   * that is smaller than the frame. */
  int refine;

  /* BOKEH_ALPHA_STRAIGHT or BOKEH_ALPHA_PREMULTIPLIED overrides bokeh_image.alpha of a source that
   * has alpha. 0, the default, overrides nothing. */
  int alpha;

  int boost; /* BOKEH_BOOST_*: which pixels `highlight` brightens; default auto */

  /* Colour fringes on the rim (axial chromatic aberration), -0.25 to 0.25; default 0. Red's radius
   * is (1 - fringe) times green's, and blue's is (1 + fringe) times. In front of the focus, red and
   * blue swap. It has no effect on grey images or with BOKEH_TRANSFER_NONE. */
  double fringe;

  /* Optical vignetting, which narrows discs to cat's eyes towards the frame's corners: 0 (default)
   * to 1.5. The shape is clipped by a disc of its own radius. At the corners, that disc is shifted
   * towards the frame's centre by this many radii. No light is lost. */
  double catseye;

  /* How much noise is added to blurred areas, to replace the grain that the blur removes: 0
   * (default) to 2. A value of 1 matches the grain that is measured in the source. */
  double grain;

  /* Nonzero dithers blurred areas as they are rounded to an integer format, which hides banding.
   * Default 0. */
  int dither;

  /* Smooths changes of a focus that is picked from the map, as by `autofocus`. This is the time
   * constant in seconds, 0 to 60: the time that the focus takes to move 63% of the way to a new
   * depth. A scene cut, or a bokeh_image.time that goes backwards, resets the smoothing. The
   * default, BOKEH_EASE_AUTO, is 0.3 with `find` or `track`, and otherwise 0. */
  double ease;

  double front; /* scales the blur radius in front of the focus, 0 to 1 (default) */

  /* Dilates a matte's subject and a depth map's blurred foreground by this many pixels, or erodes
   * them if negative: -BOKEH_MAX_GROW to BOKEH_MAX_GROW. The default, BOKEH_GROW_AUTO, is 1/400 of
   * the picture's longer side with BOKEH_FIND_DEPTH and no matte, and otherwise 0. */
  double grow;

  int show; /* BOKEH_SHOW_*: what the destination receives; default the blurred picture */

  /* For a portrait only. At 0, the default, the focus is at the subject's depth. Nonzero uses
   * `focus` instead. `autofocus` takes precedence over both. */
  int fixed_focus;

  /* BOKEH_FIND_*: which maps the library makes itself from the source; default none. They are used
   * together with those that `map` gives. A matte and a depth map, from either source, make a
   * portrait, and two mattes are combined by `merge`. Two depth maps are refused, and so is
   * BOKEH_MAP_DISTANCE. */
  int find;

  /* The models that `find` runs: each is the name of a known model, or the path of an ONNX file.
   * NULL (the default) or "auto" chooses an installed model that suits `quality`. That choice is
   * made when the context first needs the model. */
  const char* matte_model;
  const char* depth_model;

  int merge; /* BOKEH_MERGE_*: how a given matte is combined with a found one; default add */

  /* Nonzero makes `autofocus` follow its subject; default 0. focus_x and focus_y pick what is at
   * that point in the first frame, whenever they change, and after a cut. If that is a person whom
   * `find` has found, only that person is the subject. It needs `find` or a map with depth. */
  int track;

  int empty; /* BOKEH_EMPTY_*: what happens with no subject in the matte; default auto */
} bokeh_params;

/* Fills `params` with the defaults. Pass sizeof(bokeh_params) as `size`. */
BOKEH_API void bokeh_params_defaults(bokeh_params* params, size_t size);

/* Sets the fields that a BOKEH_PRESET_* stands for, including a radius that suits a frame of this
 * size. Set `map` before the call, because it decides what is left to find, and set any field that
 * is to differ from the preset after it. A preset may improve from one release to the next. */
BOKEH_API bokeh_status bokeh_params_preset(bokeh_params* params, int preset, int width, int height,
                                           bokeh_error* error);

/* Validates parameters without a frame. It fails exactly when bokeh_process() would refuse them for
 * a frame with square pixels: if a value is out of range, if two settings conflict, or if a blur at
 * BOKEH_QUALITY_EXACT is so large that even a small frame would take seconds or hundreds of
 * megabytes. If only non-square pixels or `fstop` make the blur that large, bokeh_process() caps
 * the radius and logs a warning instead. */
BOKEH_API bokeh_status bokeh_params_check(const bokeh_params* params, bokeh_error* error);

/* Validates like bokeh_params_check(), and corrects what it can, so that a live stream can go on.
 * Unless `map` is NULL, it also checks that the map's format has the channel that `map_channel`
 * asks for. For a portrait, pass the matte if that is BOKEH_CHANNEL_ALPHA, and otherwise the depth
 * map.
 *
 * If the radius is too costly or the channel is missing, the call still fails, but it changes
 * `params` to the nearest values that pass: a smaller radius, or BOKEH_CHANNEL_AUTO. Values that
 * are out of range are not corrected. */
BOKEH_API bokeh_status bokeh_params_fit(bokeh_params* params, const bokeh_image* map,
                                        bokeh_error* error);

/* ---- Blurring ---- */

/* For bokeh_config.simd: the widest instruction set that may be used, if the CPU has it. */
enum {
  BOKEH_SIMD_BEST,
  BOKEH_SIMD_NONE,
  BOKEH_SIMD_SSSE3,
  BOKEH_SIMD_SSE4,
  BOKEH_SIMD_AVX2,
  BOKEH_SIMD_AVX512,
  BOKEH_SIMD_NEON
};

/* The `level` of a message that is passed to bokeh_config.log. INFO says which models were chosen,
 * and VERBOSE gives details such as how colour is interpreted. */
enum { BOKEH_LOG_WARNING, BOKEH_LOG_VERBOSE, BOKEH_LOG_INFO };

/* Settings that are fixed for the life of a context. */
typedef struct bokeh_config {
  size_t size; /* set by bokeh_config_defaults() */
  int threads; /* how many threads to use; 0, the default, is one for each core */
  int simd;    /* BOKEH_SIMD_*; default best */

  /* An optional callback for messages, which runs on the thread that called the library. `level` is
   * a BOKEH_LOG_* value, and `message` is valid only during the call. It reports how the source's
   * colour is interpreted. It also warns, once for each cause, of unusual colour tags and of a map
   * that looks wrong. */
  void (*log)(void* opaque, int level, const char* message);
  void* opaque; /* passed to `log` unchanged */
} bokeh_config;

/* Fills `config` with the defaults. Pass sizeof(bokeh_config) as `size`. */
BOKEH_API void bokeh_config_defaults(bokeh_config* config, size_t size);

/* The state for one stream of frames: threads, scratch memory, and what `ease`, `find`, `track` and
 * `empty` remember. Scratch memory grows to fit the most demanding frame so far, so a steady stream
 * allocates only in its first frame. The exceptions are `find`, `track`, `empty`, one later
 * allocation if a matte keeps the same `serial`, and the first frame in which a portrait has a
 * foreground or a depth edge beside its subject. */
typedef struct bokeh_context bokeh_context;

/* Creates a context and stores it in `*context`, or stores NULL on failure. `config` must not be
 * NULL. Free the context with bokeh_destroy(). */
BOKEH_API bokeh_status bokeh_create(const bokeh_config* config, bokeh_context** context,
                                    bokeh_error* error);

/* Frees a context. NULL is allowed. */
BOKEH_API void bokeh_destroy(bokeh_context* context);

/* Returns the name of the instruction set that the context uses, such as "AVX2", or "" for NULL. */
BOKEH_API const char* bokeh_simd_name(const bokeh_context* context);

/* Loads the models that params->find needs, so that a missing or unsuitable model is reported
 * before the first frame. The call is optional, as bokeh_process() also loads them. Nothing is ever
 * downloaded. */
BOKEH_API bokeh_status bokeh_load_models(bokeh_context* context, const bokeh_params* params,
                                         bokeh_error* error);

/* Blurs `source` into `destination`. The destination must have the source's size and format, and
 * must not overlap it. It is written according to the source's colour tags, not its own.
 *
 * `map` is the matte, depth map or distance map that params->map names. With BOKEH_MAP_NONE it is
 * ignored, and may be NULL. It may have any size and format, and is stretched to cover the frame.
 * For BOKEH_MAP_PORTRAIT, call bokeh_process_portrait() instead.
 *
 * A float sample that is NaN or infinite counts as 0. After a failure the destination's content is
 * undefined, and the context can still be used. */
BOKEH_API bokeh_status bokeh_process(bokeh_context* context, const bokeh_params* params,
                                     const bokeh_image* source, const bokeh_image* map,
                                     const bokeh_image* destination, bokeh_error* error);

/* Like bokeh_process(), but with two maps; params->map must be BOKEH_MAP_PORTRAIT. The subject,
 * which is white in `matte`, stays sharp, and everything else is blurred according to `depth`. The
 * two maps may differ in size and format. */
BOKEH_API bokeh_status bokeh_process_portrait(bokeh_context* context, const bokeh_params* params,
                                              const bokeh_image* source, const bokeh_image* matte,
                                              const bokeh_image* depth,
                                              const bokeh_image* destination, bokeh_error* error);

#ifdef __cplusplus
}
#endif

#endif /* BOKEH_H */
