#include "reference/blur.h"

#include <algorithm>
#include <cmath>

#include "reference/spots.h"

namespace bokeh::reference {
namespace {

using test::Frame;
using test::Options;

// A weight below this is the kernel's ripple.
constexpr double kNoWeight = 0.004;

Field feathered(const Field& spot, double sigma) {
  const int reach = static_cast<int>(4 * sigma);
  const Field gaussian(2 * reach + 1, 2 * reach + 1, [&](int x, int y) {
    return std::exp(-std::pow(std::hypot(x - reach, y - reach) / sigma, 2) / 2);
  });
  Field wide(spot.width() + 2 * reach, spot.height() + 2 * reach);
  for (int y = 0; y < spot.height(); ++y) {
    for (int x = 0; x < spot.width(); ++x) wide.at(x + reach, y + reach) = spot.at(x, y);
  }
  return convolve(wide, gaussian, BOKEH_EDGE_CLAMP);
}

Field spot_of(const Options& options, double radius, double pixel_aspect) {
  const bokeh_params& params = options.params;
  const double across = radius * params.aspect / pixel_aspect;
  if (radius == 0) return {1, 1, [](int, int) { return 1; }};
  const Field spot = params.blades == 0
                         ? table_spot(options.shape, options.components, across, radius)
                         : ideal_polygon(across, radius, params.blades, params.rotation);
  return params.softness == 0 ? spot : feathered(spot, 0.35 * params.softness * radius);
}

Light weighed(Light light, const Field& weight) {
  for (Field& channel : light) channel = channel * weight;
  return light;
}

// Each pixel's largest neighbour, as far away as a colour can stray from its outline in the map.
Field grown(const Field& map, const bokeh_image& tags, int edge) {
  const int reach = tags.log2_chroma_w + tags.log2_chroma_h > 0 ? 2 : 1;
  return {map.width(), map.height(), [&](int x, int y) {
            double most = 0;
            for (int j = -reach; j <= reach; ++j) {
              for (int i = -reach; i <= reach; ++i)
                most = std::max(most, map.beyond(x + i, y + j, edge));
            }
            return most;
          }};
}

Light behind_matte(const Light& light, const Field& matte, const bokeh_image& tags,
                   const Options& options) {
  const int edge = options.params.edge;
  const Field spot = spot_of(options, options.params.radius, tags.pixel_aspect);
  const Field wide = grown(matte, tags, edge);
  const Field weight(matte.width(), matte.height(),
                     [&](int x, int y) { return 1 - wide.at(x, y); });
  Light sum = convolve(weighed(light, weight), spot, edge);
  const Field total = convolve(weight, spot, edge);
  for (size_t c = 0; c < light.size(); ++c) {
    sum[c] = Field(matte.width(), matte.height(), [&](int x, int y) {
      const double own = light[c].at(x, y);
      return total.at(x, y) < kNoWeight
                 ? own
                 : std::lerp(sum[c].at(x, y) / total.at(x, y), own, matte.at(x, y));
    });
  }
  return sum;
}

// Chroma that covers only unchanged pixels is the source's own, not resampled.
Frame with_sharp_chroma(Frame result, const Frame& source, const Field& before,
                        const Field& after) {
  const int wide = 1 << source.tags().log2_chroma_w;
  const int high = 1 << source.tags().log2_chroma_h;
  return result.paint([&](int c, int x, int y) {
    bool is_sharp = source.is_chroma(c);
    for (int i = 0; is_sharp && i < wide * high; ++i) {
      const auto at = [&](const Field& field) {
        return field.beyond(x * wide + i % wide, y * high + i / wide, BOKEH_EDGE_CLAMP);
      };
      is_sharp = std::abs(at(before) - at(after)) < 1e-12;
    }
    return (is_sharp ? source : result).code(c, x, y);
  });
}

Frame plane_by_plane(const Frame& source, const Options& options) {
  Frame result = source.blank();
  for (const int c : source.components()) {
    const double wide = source.is_chroma(c) ? 1 << source.tags().log2_chroma_w : 1;
    const double high = source.is_chroma(c) ? 1 << source.tags().log2_chroma_h : 1;
    const Field codes(source.width(c), source.height(c),
                      [&](int x, int y) { return source.code(c, x, y); });
    const Field blurred = convolve(
        codes, spot_of(options, options.params.radius / high, wide / high), options.params.edge);
    for (int y = 0; y < codes.height(); ++y) {
      for (int x = 0; x < codes.width(); ++x) result.set_code(c, x, y, blurred.at(x, y));
    }
  }
  return result;
}

}  // namespace

Light convolve(const Light& light, const Field& spot, int edge) {
  Light result;
  for (const Field& channel : light) result.push_back(convolve(channel, spot, edge));
  return result;
}

Frame blur(const Frame& source, const Options& options, const Frame* map) {
  const bokeh_params& params = options.params;
  if (params.transfer == BOKEH_TRANSFER_NONE) return plane_by_plane(source, options);
  const Light light = to_light(source, params);
  if (map == nullptr) {
    const Field spot = spot_of(options, params.radius, source.tags().pixel_aspect);
    return to_frame(convolve(light, spot, params.edge), source, params);
  }
  const Field level(source.width(), source.height(), [&](int x, int y) {
    const double value = map->code(0, x, y) / map->largest_code();
    return params.invert != 0 ? 1 - value : value;
  });
  const Light composed = behind_matte(light, level, source.tags(), options);
  return with_sharp_chroma(to_frame(composed, source, params), source, light[0], composed[0]);
}

Frame blur_by_ideal_disc(const Frame& source, const Options& options) {
  const bokeh_params& params = options.params;
  const Field disc = ideal_disc(params.radius, params.radius);
  return to_frame(convolve(to_light(source, params), disc, params.edge), source, params);
}

}  // namespace bokeh::reference
