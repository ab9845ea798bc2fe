// Removes false detections and distant bystanders from a person matte. A "figure" is a connected
// component of the matte: usually one person, or several who touch.
#pragma once

#include <optional>

#include "maps/find/person_lock.h"

namespace bokeh {

// Overrides for the choice of which figures to keep in the matte.
struct Casting {
  std::optional<Point> chosen;  // a figure whose box contains this point is always kept
  bool keeps_everyone = false;  // keep every figure, however small or distant, with no fade-in

  // For `track`. The figure at `chosen` is picked if that point is new. From then on only that
  // person is kept, wherever they go, and a change of person takes `fade_seconds`.
  bool follows = false;
  bool is_new_point = false;
  double fade_seconds = 0;

  // For merge=limit: a matte at the view's size, outside which nobody is kept.
  const FloatImage* limit = nullptr;
};

// Splits a matte into figures, and decides for each whether it belongs to the subject. Specks (very
// small figures) and people far in the background do not. It works on a grid of "cells", each of
// which is a small square of the view's pixels.
class FigureJudge {
 public:
  struct Memory {
    // For each cell, the opacity (0 to 1) that its figure had in the previous frame, or -1 if the
    // cell was in no figure.
    FloatImage kept;
    PersonLock lock;
    bool has_followed = false;  // whether anyone has been followed in this shot
  };

  FigureJudge(Target target, Scheduler& scheduler) : ops_(target, scheduler) {}

  // Fades the unwanted figures out of `matte`, which is alpha from 0 to 1 at the view's size.
  // Returns the bounding box, in the view's pixels, of the person who is being followed or else of
  // the largest figure. Returns nothing if that figure is a speck.
  std::optional<Rect> judge(const View& view, const Casting& casting, FloatImage& matte,
                            Memory& memory);

  // The boxes, in the view's pixels, of the standing people whom the last judge() removed entirely.
  std::span<const Rect> dropped() const { return dropped_; }

  // Whether the last judge() left any figure partly faded.
  bool is_fading() const;

 private:
  // Areas are sums of alpha over cells.
  struct Figure {
    Rect box;  // in cells
    float area = 0;
    float known_area = 0;  // the part that was in any figure in the previous frame
    float kept_area = 0;   // known_area, with each cell weighted by its previous opacity
    float opacity = 0;     // the result: the factor for the figure's alpha, from 0 to 1
  };

  std::optional<int> followed_figure(const View& view, const Casting& casting,
                                     Memory& memory) const;
  static float next_opacity(const Figure& figure, float goal, float step, bool is_urgent,
                            const Memory& memory);
  void label();
  void measure(const Memory& memory);
  bool is_wanted(const Figure& figure, const Figure& largest, const Casting& casting) const;
  bool is_coming_in(const Figure& figure) const;

  ImageOps ops_;
  FloatImage cells_;          // the matte, on the coarser grid that figures are found on
  FloatImage dilated_;        // cells_, dilated to bridge small gaps
  std::vector<int> labels_;   // the index of each cell's figure, or -1
  std::vector<int> pending_;  // the flood fill's stack of cells
  std::vector<Figure> figures_;
  std::vector<Rect> dropped_;
  FloatImage opacities_;  // for each cell, the factor for the matte's alpha
  FloatImage enlarged_;   // opacities_ at the matte's size
};

}  // namespace bokeh
