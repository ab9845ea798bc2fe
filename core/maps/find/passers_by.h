// Keeps a distant person blurred while they pass behind the subject.
#pragma once

#include <span>

#include "maps/find/viewer.h"
#include "maps/motion/motion.h"

namespace bokeh {

// FigureJudge drops distant people from the matte, but only while they are a figure of their own.
// Behind the subject's shoulder, the model shows both people as one figure. This class follows each
// dropped figure's box with the flow. When the figure merges with the subject, it remembers the
// subject's outline from just before, and within the box keeps nothing outside that outline.
class PasserFilter {
 public:
  struct Passer {
    Rect box;        // where they were last a figure of their own, in the view's pixels
    Shift travel;    // how far they have moved since
    Shift velocity;  // pixels a frame

    // The rest is used only once they have merged with the subject.
    FloatImage outline = {};    // the subject's matte from just before
    Shift outline_travel = {};  // how far the subject has moved since
    double merged_seconds = 0;

    Rect area_in(Size view) const;
  };

  struct Memory {
    std::vector<Passer> passers;
    FloatImage matte;  // the previous frame's result, if it had any passers
  };

  // `everyone` is the matte with all figures, and `matte` the one with only the wanted figures.
  // `dropped` has the boxes of the people who were removed from it. This removes from `matte` those
  // who were dropped earlier and are now behind the subject.
  void apply(const View& view, const Motion& motion, const FloatImage& everyone,
             std::span<const Rect> dropped, FloatImage& matte, Memory& memory);

 private:
  bool follow(const View& view, const Motion& motion, const FloatImage& everyone,
              const FloatImage& previous_matte, Passer& passer);
  template <class IsPart>
  std::optional<Shift> median_motion(const Motion& motion, Size view, Rect area,
                                     const IsPart& is_part);

  std::vector<float> across_;
  std::vector<float> down_;
};

}  // namespace bokeh
