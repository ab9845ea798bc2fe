#include "find/finder.h"

#include <cmath>
#include <utility>

namespace bokeh {
namespace {

using namespace find_tuning;

constexpr std::string_view kAuto = "auto";
constexpr const char* kGround = "ground";

std::string_view name_or_auto(const char* name) {
  return name != nullptr && *name != 0 ? name : kAuto;
}

std::string choose_matte_model(const bokeh_params& params) {
  const bool is_draft = params.quality == BOKEH_QUALITY_DRAFT;
  const auto name =
      is_draft ? first_installed({"selfie", "rvm"}) : first_installed({"rvm", "selfie"});
  if (!name) refuse_as_missing(is_draft ? "selfie" : "rvm");
  return *name;
}

std::string choose_depth_model(const bokeh_params& params) {
  if (params.find != BOKEH_FIND_PORTRAIT) return "depth-anything";
  return params.quality == BOKEH_QUALITY_DRAFT
             ? kGround
             : first_installed({"depth-anything"}).value_or(kGround);
}

}  // namespace

bool Finder::load(const bokeh_params& params) {
  const std::string_view matte = name_or_auto(params.matte_model);
  const std::string_view depth = name_or_auto(params.depth_model);
  if (params.find == loaded_.find && matte == loaded_.matte_model && depth == loaded_.depth_model)
    return false;
  loaded_ = {};
  is_in_step_ = false;
  matte_model_.reset();
  depth_model_.reset();
  if (params.find != BOKEH_FIND_DEPTH)
    matte_model_ = open(matte == kAuto ? choose_matte_model(params) : std::string(matte), "matte");
  if (params.find != BOKEH_FIND_PERSON) {
    const std::string name = depth == kAuto ? choose_depth_model(params) : std::string(depth);
    if (name == kGround && params.find != BOKEH_FIND_PORTRAIT)
      refuse("depth_model=ground is drawn from a person, and needs find=portrait");
    if (name == kGround) {
      log_.inform("the depth model is ground");
    } else {
      depth_model_ = open(name, "depth");
    }
  }
  loaded_ = {params.find, std::string(matte), std::string(depth)};
  return true;
}

std::unique_ptr<Model> Finder::open(const std::string& name, const std::string& gives) {
  auto model = std::make_unique<Model>(locate_model(name, gives, log_), scheduler_);
  log_.inform("the ", gives, " model is ", name);
  return model;
}

Finder::Found Finder::find(const bokeh_params& params, const Input& input, double pixel_aspect,
                           std::optional<double> seconds) {
  load(params);
  if (!std::exchange(is_in_step_, false)) seconds.reset();
  const View& view = viewer_.look_at(input, pixel_aspect, seconds);
  Found found;
  if (matte_model_) {
    const std::optional<Rect> figure = find_subject(params, view);
    const int softness = matte_model_->file().description.softness;
    found.maps.matte = enlarger_.enlarge(input, view, subject_, std::max(softness, 1),
                                         std::min(kToe * static_cast<float>(softness), 0.4F));
    if (params.find == BOKEH_FIND_PORTRAIT) {
      const float own = find_depth_around(view, figure);
      if (figure) found.subject = std::clamp(own, 0.0F, 1.0F);
      if (params.show == BOKEH_SHOW_DEPTH)
        sketcher_.paint(depth_, depth_,
                        [&](size_t i) { return subject_[i] > 0.5F ? own : depth_[i]; });
    }
  } else {
    depth_ = holder_.follow(*depth_model_, view, nullptr);
  }
  if (params.find != BOKEH_FIND_PERSON) found.maps.depth = depth_image();
  is_in_step_ = true;
  return found;
}

// The ground often stays the same, and then it is prepared only once.
bokeh_image Finder::depth_image() {
  if (depth_ != depth_before_) {
    depth_before_ = depth_;
    ++depth_serial_;
  }
  bokeh_image image = grey_image(depth_.row(0), depth_.width(), depth_.height(), 32);
  image.serial = depth_serial_;
  return image;
}

std::optional<Rect> Finder::find_subject(const bokeh_params& params, const View& view) {
  sketcher_.resize(matte_model_->run(view.colours, view.aspect, view.is_first),
                   fresh_.reshape(view.brightness.width(), view.brightness.height()));
  sketcher_.paint(fresh_, fresh_, [&](size_t i) { return share_between(fresh_[i], 0, 1); });
  // A wide grey area is no hair but the model's doubt, and what is in doubt stays sharp. An opening
  // leaves only such areas.
  sketcher_.greatest(sketcher_.paint(subject_, fresh_, [&](size_t i) { return -fresh_[i]; }),
                     kDoubtReach, subject_);
  sketcher_.greatest(sketcher_.paint(subject_, fresh_, [&](size_t i) { return -subject_[i]; }),
                     kDoubtReach, subject_);
  sketcher_.paint(fresh_, fresh_, [&](size_t i) {
    return std::max(fresh_[i], share_between(subject_[i], kDoubt / 2, kDoubt));
  });
  if (view.is_first) steady_ = fresh_;
  // Where the picture stands still, a change in the matte is the model's own flicker.
  subject_ = sketcher_.paint(steady_, fresh_, [&](size_t i) {
    const float share =
        kStillShare + (1 - kStillShare) * share_between(view.change[i], kMoved / 3, kMoved);
    return steady_[i] + share * (fresh_[i] - steady_[i]);
  });
  std::optional<Point> chosen;
  const auto in_view = [&](double pixels) {
    return static_cast<float>(
        std::ldexp(std::clamp<double>(pixels, 0, BOKEH_MAX_SIDE), -view.halvings));
  };
  if (params.autofocus != 0) chosen = Point{in_view(params.focus_x), in_view(params.focus_y)};
  return judge_.judge(view, chosen, subject_);
}

// Draws the background's depth, and returns the subject's.
float Finder::find_depth_around(const View& view, const std::optional<Rect>& figure) {
  float own = kGroundSubject;
  if (depth_model_) {
    depth_ = holder_.follow(*depth_model_, view, &subject_);
    own = holder_.subject_depth().value_or(own);
    // A model's floor is seldom quite at the depth of who stands on it, and would be a little
    // blurred.
    if (figure && shows_feet(*figure, depth_.height())) {
      const float floor =
          depth_.row(figure->rows.end)[(figure->columns.begin + figure->columns.end) / 2];
      own += (floor - own) * share_between(std::abs(floor - own), 2 * kFloorAgrees, kFloorAgrees);
    }
  } else {
    ground_.draw(view, figure, depth_);
  }
  return own;
}

}  // namespace bokeh
