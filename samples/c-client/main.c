/* Blurs one light with libbokeh, and draws the disc that it opens into. */
#include <bokeh.h>
#include <stdio.h>

enum { kSide = 21 };

static bokeh_image grey_image(float pixels[kSide][kSide]) {
  bokeh_image image;
  bokeh_image_defaults(&image, sizeof image);
  image.width = kSide;
  image.height = kSide;
  image.model = BOKEH_MODEL_GREY;
  image.depth = 32;
  image.component[0].data = pixels;
  image.component[0].stride = sizeof pixels[0];
  return image;
}

int main(void) {
  static float sharp[kSide][kSide];
  static float blurred[kSide][kSide];
  sharp[kSide / 2][kSide / 2] = 200;
  const bokeh_image source = grey_image(sharp);
  const bokeh_image destination = grey_image(blurred);

  bokeh_config config;
  bokeh_config_defaults(&config, sizeof config);
  bokeh_params params;
  bokeh_params_defaults(&params, sizeof params);
  params.radius = 8;

  bokeh_context* context = NULL;
  bokeh_error error;
  bokeh_status status = bokeh_create(&config, &context, &error);
  if (status == BOKEH_OK)
    status = bokeh_process(context, &params, &source, NULL, &destination, &error);
  bokeh_destroy(context);
  if (status != BOKEH_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }

  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) fputs(blurred[y][x] > 0.5F ? "##" : "  ", stdout);
    putchar('\n');
  }
  printf("libbokeh %s\n", bokeh_version());
  return 0;
}
