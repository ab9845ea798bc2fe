#pragma once

#include <cairo.h>

#include <cstdint>
#include <memory>
#include <string>

#include "base/error.h"

namespace bokeh {

struct Colour {
  double red = 0;
  double green = 0;
  double blue = 0;
};

// An 8-bit RGB picture to draw on with cairo.
class Canvas {
 public:
  Canvas(int width, int height)
      : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                 cairo_surface_destroy),
        context_(cairo_create(surface_.get()), cairo_destroy) {
    check(cairo_status(context_.get()), "the picture");
    cairo_select_font_face(pen(), "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  }

  cairo_t* pen() const { return context_.get(); }

  void use(Colour colour, double opacity = 1) const {
    cairo_set_source_rgba(pen(), colour.red, colour.green, colour.blue, opacity);
  }

  void fill(double x, double y, double width, double height, Colour colour) const {
    use(colour);
    cairo_rectangle(pen(), x, y, width, height);
    cairo_fill(pen());
  }

  // `anchor` is 0 for text that starts at x, 0.5 for centred and 1 for text that ends there.
  void write(const std::string& text, double x, double y, double anchor = 0) const {
    cairo_text_extents_t extents;
    cairo_text_extents(pen(), text.c_str(), &extents);
    cairo_move_to(pen(), x - anchor * extents.x_advance, y);
    cairo_show_text(pen(), text.c_str());
    cairo_new_path(pen());
  }

  // 0x00RRGGBB words, row after row.
  const unsigned char* pixels() const {
    cairo_surface_flush(surface_.get());
    return cairo_image_surface_get_data(surface_.get());
  }

  void save_png(const std::string& path) const {
    check(cairo_surface_write_to_png(surface_.get(), path.c_str()), path);
  }

 private:
  static void check(cairo_status_t status, const std::string& what) {
    if (status != CAIRO_STATUS_SUCCESS) refuse(what, ": ", cairo_status_to_string(status));
  }

  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context_;
};

}  // namespace bokeh
