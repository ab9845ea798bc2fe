// The kernels that bokeh-design makes, and the figures it judges them by.
#pragma once

#include "design/fit.h"
#include "design/profile.h"
#include "lens/kernel.h"

namespace bokeh {

inline constexpr int kMaxDesignComponents = 8;

struct DesignOptions {
  int components = 5;
  double transition = Kernel::kDefaultTransition;
  double stop_weight = 1;  // how much more an error outside counts than one inside
};

// Equiripple: 1 up to r = 1, and 0 from r = 1 + transition.
Kernel design_disc(const DesignOptions& options, const Progress& progress);

// The profile's half height lands where a disc's does, at 1 + transition / 2. Its edges are taken
// to be no sharper than the transition, and the stop band starts where its light has ended.
Kernel design_profile(const Profile& profile, const DesignOptions& options,
                      const Progress& progress);

// The largest difference between a profile and the kernel made for it, away from sharp edges.
double profile_error(const Profile& profile, const DesignOptions& options, const Kernel& kernel);

// A Fourier series in r^2 under one envelope exp(-envelope r^2). The series repeats, so the disc
// comes back as halos, which only the envelope dims.
Kernel design_fourier(const DesignOptions& options, double envelope);

struct Figures {
  double ripple_inside = 0;   // the largest distance from 1, up to r = 1
  double ripple_outside = 0;  // from 0, in the stop band
  double half_height_radius = 0;
  double largest_term = 0;  // the largest component's amplitude
};

Figures measure(const Kernel& kernel);

}  // namespace bokeh
