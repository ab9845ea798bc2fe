// The supported matrices and transfer curves, the guesses for untagged images, and LightParams.
#include "picture/colour_reading.h"

#include <algorithm>
#include <numbers>

#include "base/error.h"
#include "base/portable_math.h"
#include "picture/colour_ops.h"
#include "picture/picture.h"

namespace bokeh {
namespace {

// The numbers of ITU-T H.273.
enum MatrixCode { kBt709 = 1, kFcc = 4, kBt601 = 6, kSmpte240 = 7, kYcgco = 8, kBt2020 = 9 };
enum TransferCode {
  kBt1886 = 1,
  kGamma22 = 4,
  kGamma28 = 5,
  kLinear = 8,
  kSrgb = 13,
  kPq = 16,
  kCinema = 17,
  kHlg = 18,
  // Camera log curves have no H.273 number, so they get negative ones.
  kSlog3 = -10,
  kVlog,
  kLogC3,
  kAppleLog
};

// A Y'CbCr matrix, given by the luma weights of red and blue (Kr and Kb).
struct KnownMatrix {
  int code;
  const char* name;
  double red;
  double blue;
};

constexpr std::array<KnownMatrix, 7> kMatrices = {{{kBt709, "BT.709", 0.2126, 0.0722},
                                                   {kFcc, "FCC", 0.30, 0.11},
                                                   {5, "BT.601", 0.299, 0.114},
                                                   {kBt601, "BT.601", 0.299, 0.114},
                                                   {kSmpte240, "SMPTE 240M", 0.212, 0.087},
                                                   {kYcgco, "YCgCo", 0.25, 0.25},
                                                   {kBt2020, "BT.2020", 0.2627, 0.0593}}};

struct KnownTransfer {
  int code;
  const char* name;
  Curve curve;
  float gamma;
};

// SDR video is display-referred, so every camera curve of its family is shown through BT.1886.
constexpr std::array<KnownTransfer, 16> kTransfers = {{{kBt1886, "BT.1886", Curve::power, 2.4F},
                                                       {6, "BT.1886", Curve::power, 2.4F},
                                                       {7, "BT.1886", Curve::power, 2.4F},
                                                       {14, "BT.1886", Curve::power, 2.4F},
                                                       {15, "BT.1886", Curve::power, 2.4F},
                                                       {kGamma22, "gamma 2.2", Curve::power, 2.2F},
                                                       {kGamma28, "gamma 2.8", Curve::power, 2.8F},
                                                       {kCinema, "gamma 2.6", Curve::power, 2.6F},
                                                       {kLinear, "linear", Curve::linear, 1},
                                                       {kSrgb, "sRGB", Curve::srgb, 1},
                                                       {kPq, "PQ", Curve::pq, 1},
                                                       {kHlg, "HLG", Curve::hlg, 1},
                                                       {kSlog3, "S-Log3", Curve::log, 1},
                                                       {kVlog, "V-Log", Curve::log, 1},
                                                       {kLogC3, "LogC3", Curve::log, 1},
                                                       {kAppleLog, "Apple Log", Curve::log, 1}}};

template <class Known, size_t kCount>
const Known* find(const std::array<Known, kCount>& table, int code) {
  const auto* found =
      std::find_if(table.begin(), table.end(), [&](const Known& k) { return k.code == code; });
  return found == table.end() ? nullptr : found;
}

// Sets the reading's matrix. An untagged image is taken as BT.709 if it is HD and not JPEG, and
// otherwise as BT.601.
void read_matrix(const bokeh_image& image, ColourReading& reading) {
  const bool is_hd = image.width >= 1280 || image.height > 576;
  const int guess = is_hd && image.jpeg == 0 ? kBt709 : kBt601;
  reading.guessed_matrix = image.matrix == BOKEH_H273_UNSPECIFIED;
  reading.matrix = reading.guessed_matrix ? guess : image.matrix;
  if (find(kMatrices, reading.matrix) != nullptr) return;
  reading.odd_matrix = image.matrix;
  const bool is_wide_gamut =
      image.matrix >= 10 && image.matrix <= 15;  // constant luminance, ICtCp...
  const bool is_reversible_ycgco = image.matrix == 16 || image.matrix == 17;
  reading.matrix = is_wide_gamut ? kBt2020 : is_reversible_ycgco ? kYcgco : guess;
}

// Sets the reading's transfer from the option, or else from the tag. An untagged image is taken as
// linear if it is float, as BT.1886 if it is YUV and not JPEG, and otherwise as sRGB.
void read_transfer(const bokeh_image& image, int option, ColourReading& reading) {
  if (option != BOKEH_TRANSFER_AUTO) {
    constexpr std::array kOfOption = {kBt1886, kSrgb,  kLinear, kPq,    kHlg,
                                      kLinear, kSlog3, kVlog,   kLogC3, kAppleLog};
    reading.transfer = kOfOption[option - BOKEH_TRANSFER_BT1886];
    return;
  }
  const bool is_video = image.model == BOKEH_MODEL_YUV && image.jpeg == 0;
  const int guess = is_float(image) ? kLinear : is_video ? kBt1886 : kSrgb;
  // H.273 reserves 0, but a zeroed field or a careless muxer leaves it, so it counts as untagged.
  reading.guessed_transfer = image.transfer == BOKEH_H273_UNSPECIFIED || image.transfer == 0;
  reading.transfer = reading.guessed_transfer ? guess : image.transfer;
  if (reading.transfer > 0 && find(kTransfers, reading.transfer) != nullptr) return;
  reading.odd_transfer = std::abs(image.transfer);
  reading.transfer = kBt1886;
}

Matrix matrix_of(int code) {
  if (code == kYcgco) {
    return {{{{-1, 1}, {1, 0}, {-1, -1}}}, {{{0.25F, 0.25F}, {-0.25F, -0.25F}, {0.5F, -0.5F}}}};
  }
  const double red = find(kMatrices, code)->red;
  const double blue = find(kMatrices, code)->blue;
  const double green = 1 - red - blue;
  const double cb = 2 * (1 - blue);
  const double cr = 2 * (1 - red);
  const auto pair = [](double p, double q) {
    return std::array{static_cast<float>(p), static_cast<float>(q)};
  };
  return {{pair(0, cr), pair(-cb * blue / green, -cr * red / green), pair(cb, 0)},
          {pair(red, blue), pair(-red / cb, 0.5), pair(0.5, -blue / cr)}};
}

// The camera makers' constants. Above the cut, signal = slope * log10(x + bias) + offset for scene
// light x. Below it is a toe that reaches a signal of 0 at x = black. S-Log3 and LogC3 scale x
// first, which is folded into their offsets here.
LogShape log_shape_of(int code) {
  const auto shape = [](double slope, double bias, double offset, double cut, double black,
                        double cut_signal, bool is_square) {
    const auto single = [](double value) { return static_cast<float>(value); };
    return LogShape{single(slope * std::numbers::ln2 / std::numbers::ln10),
                    single(bias + black),
                    single(offset),
                    single(cut - black),
                    single(cut_signal),
                    is_square};
  };
  constexpr double kSlogToe = (171.2102946929 - 95) / 0.01125;
  switch (code) {
    case kSlog3:
      return shape(261.5 / 1023, 0.01, 0.59492271, 0.01125, -95 / kSlogToe, 171.2102946929 / 1023,
                   false);
    case kVlog: return shape(0.241514, 0.00873, 0.598206, 0.01, -0.125 / 5.6, 0.181, false);
    case kLogC3:
      return shape(0.247190, 0.052272 / 5.555556, 0.56962620, 0.010591, -0.092809 / 5.367655,
                   0.14965783, false);
    case kAppleLog:
      return shape(0.28404076, 0.00964052, 0.69336945, 0.01, -0.05641088, 0.20855532, true);
    default: return {};
  }
}

// Applies the transfer curve to one signal value. It runs the same code as the pixels do, so that a
// pixel at the threshold lands exactly on the knee.
float light_of_grey(Target target, const LightParams& like, float signal) {
  std::array<float, kBlock> row{};
  row.fill(signal);
  ColourOps::of(target).to_light(like.of_opaque_grey(), {Row{row.data()}}, Row{row.data()}, kBlock);
  return row[0];
}

// Sets the knee and the gain, so that the boost starts at params.threshold and makes a full signal
// up to `stops` stops brighter. By default, only integer formats with an SDR curve are boosted.
void set_highlights(Target target, const bokeh_image& image, const bokeh_params& params,
                    LightParams& light) {
  const bool clips =
      !is_float(image) && (light.curve == Curve::power || light.curve == Curve::srgb);
  // Few pixels are lamps, so they can be given more.
  light.has_spots = params.boost == BOKEH_BOOST_SPOTS;
  const bool finds_lamps = params.boost == BOKEH_BOOST_LAMPS || light.has_spots;
  // The default, in stops. Few pixels are lamps, so they can be given more.
  const double automatic = finds_lamps ? 4 : 3;
  const double stops =
      params.highlight == BOKEH_HIGHLIGHT_AUTO ? (clips ? automatic : 0) : params.highlight;
  if (stops == 0) return;
  // The light of a full signal. A camera's log curve holds many times white.
  const float peak = light.curve == Curve::log ? light_of_grey(target, light, 1) : 1;
  constexpr float kHighestKnee = 0.999F;  // of the peak; bounds the gain
  light.knee = std::min(light_of_grey(target, light, static_cast<float>(params.threshold)),
                        kHighestKnee * peak);
  const double raise = portable_exp(stops * std::numbers::ln2) - 1;
  if (finds_lamps) {
    light.lamp_gain = static_cast<float>(raise);
    light.clipped = light_of_grey(target, light, 1);
    return;
  }
  const double room = double{peak} - light.knee;
  light.gain = static_cast<float>(raise * peak / (room * room));
}

}  // namespace

ColourReading read_colour(const bokeh_image& image, int transfer_option) {
  ColourReading reading;
  const bool is_yuv = image.model == BOKEH_MODEL_YUV;
  const bool is_video = is_yuv && image.jpeg == 0;
  if (image.model != BOKEH_MODEL_RGB && !is_float(image)) {
    reading.guessed_range = image.range == BOKEH_RANGE_UNSPECIFIED;
    reading.range = !reading.guessed_range ? image.range
                    : is_video             ? BOKEH_RANGE_LIMITED
                                           : BOKEH_RANGE_FULL;
  }
  if (transfer_option == BOKEH_TRANSFER_SLOG3 || transfer_option == BOKEH_TRANSFER_VLOG) {
    reading.range = BOKEH_RANGE_FULL;
    reading.guessed_range = false;
  }
  if (image.log2_chroma_w + image.log2_chroma_h > 0) {
    reading.guessed_siting = image.siting == BOKEH_SITING_UNSPECIFIED;
    reading.siting = !reading.guessed_siting ? image.siting
                     : is_video              ? BOKEH_SITING_LEFT
                                             : BOKEH_SITING_CENTRE;
  }
  if (is_yuv && transfer_option != BOKEH_TRANSFER_NONE) read_matrix(image, reading);
  read_transfer(image, transfer_option, reading);
  return reading;
}

bokeh_image tagged(bokeh_image image, const ColourReading& reading) {
  image.range = reading.range;
  image.siting = reading.siting;
  image.matrix = reading.matrix;
  image.transfer = reading.transfer;
  return image;
}

int other_likely_matrix(int matrix) { return matrix == kBt709 ? kBt601 : kBt709; }

std::string describe(const ColourReading& reading) {
  constexpr std::array kSitings = {"",    "left",        "centre", "top left",
                                   "top", "bottom left", "bottom"};
  const auto mark = [](bool guessed) { return guessed ? " (guessed)" : ""; };
  std::string text =
      concat("transfer ", find(kTransfers, reading.transfer)->name, mark(reading.guessed_transfer),
             ", range ", reading.range == BOKEH_RANGE_FULL ? "full" : "limited",
             mark(reading.guessed_range));
  if (reading.matrix != 0) {
    text += concat(", matrix ", find(kMatrices, reading.matrix)->name, mark(reading.guessed_matrix),
                   ", chroma siting ", kSitings[reading.siting], mark(reading.guessed_siting));
  }
  return text;
}

std::string describe_odd_matrix(const ColourReading& reading) {
  return concat("unusual colour matrix (H.273 number ", reading.odd_matrix, "); treating it as ",
                find(kMatrices, reading.matrix)->name);
}

std::string describe_odd_transfer(const ColourReading& reading) {
  return concat("unusual transfer (H.273 number ", reading.odd_transfer, "); treating it as ",
                find(kTransfers, reading.transfer)->name, ", which the transfer option overrides");
}

LightParams light_params(Target target, const bokeh_image& image, const bokeh_params& params) {
  LightParams light;
  light.curve = find(kTransfers, image.transfer)->curve;
  light.gamma = find(kTransfers, image.transfer)->gamma;
  // In HDR, diffuse white is 203 nits (ITU-R BT.2408). The peak is 10000 in PQ, and 1000 in HLG.
  light.white = light.curve == Curve::pq ? 0.0203F : light.curve == Curve::hlg ? 0.203F : 1;
  light.log = log_shape_of(image.transfer);
  light.eight_bit = image.depth == 8;
  set_highlights(target, image, params, light);
  light.is_code_values = params.transfer == BOKEH_TRANSFER_NONE;
  if (light.is_code_values) return light;

  light.colours = image.model == BOKEH_MODEL_GREY ? 1 : 3;
  light.is_yuv = image.model == BOKEH_MODEL_YUV;
  if (light.is_yuv) light.matrix = matrix_of(image.matrix);

  light.premultiplied = image.alpha == BOKEH_ALPHA_PREMULTIPLIED;
  light.has_alpha = light.premultiplied || image.alpha == BOKEH_ALPHA_STRAIGHT;
  // Where alpha is about to be rounded to 0, colour and alpha are both little more than the
  // filter's ripple, and their quotient would be noise. Such a pixel is left black.
  const bool alpha_is_rounded = !is_float(image) && (params.component_mask & 8) != 0;
  light.faintest_alpha = alpha_is_rounded ? 0.49F / static_cast<float>(1 << image.depth) : 1e-7F;
  light.brightest_unpremultiplied = is_float(image) ? 1e3F : 1;
  return light;
}

}  // namespace bokeh
