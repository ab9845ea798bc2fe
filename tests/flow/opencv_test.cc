// The optical flow beside OpenCV's DIS, on real clips that scripts/test fetches.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <opencv2/video/tracking.hpp>

#include "maps/motion/optical_flow.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

constexpr Size kSize = {240, 136};

std::vector<FloatImage> frames_of(const std::string& clip) {
  const std::string build = BOKEH_BUILD_DIR;
  const std::string codes = output_of(
      {build + "/bin/ffmpeg", "-v", "error", "-i", build + "/test-data/" + clip, "-frames:v", "36",
       "-vf", "scale=240:136:flags=area,format=gray", "-f", "rawvideo", "-"});
  std::vector<FloatImage> frames;
  for (size_t next = 0; next < codes.size();) {
    FloatImage& frame = frames.emplace_back().reshape(kSize);
    for (size_t i = 0; i < frame.count(); ++i)
      frame[i] = static_cast<float>(static_cast<unsigned char>(codes[next++])) / 255;
  }
  return frames;
}

Flow flow_by_opencv(FloatImage from, FloatImage to) {
  const auto as_bytes = [](FloatImage& image) {
    cv::Mat bytes;
    cv::Mat(kSize.height, kSize.width, CV_32F, image.row(0)).convertTo(bytes, CV_8U, 255);
    return bytes;
  };
  const auto dis = cv::DISOpticalFlow::create(cv::DISOpticalFlow::PRESET_FAST);
  dis->setFinestScale(0);
  cv::Mat shifts;
  dis->calc(as_bytes(from), as_bytes(to), shifts);
  Flow flow;
  std::array planes = {cv::Mat(kSize.height, kSize.width, CV_32F, flow.x.reshape(kSize).row(0)),
                       cv::Mat(kSize.height, kSize.width, CV_32F, flow.y.reshape(kSize).row(0))};
  cv::split(shifts, planes.data());
  return flow;
}

class BesideOpenCv : public testing::TestWithParam<const char*> {};

// Real clips have no true flow, so each flow is judged by how well it warps one frame to the next.
TEST_P(BesideOpenCv, TheFlowIsAlikeAndExplainsTheFramesAsWell) {
  Scheduler scheduler(2);
  const Target target = choose_target(BOKEH_SIMD_BEST);
  ImageOps ops(target, scheduler);
  OpticalFlow flows(target, scheduler);
  const std::vector<FloatImage> frames = frames_of(GetParam());
  ASSERT_EQ(frames.size(), 36U);

  double unwarped = 0;
  double our_error = 0;
  double their_error = 0;
  std::vector<float> distances;
  for (size_t n = 1; n < frames.size(); ++n) {
    std::array<FlowPyramid, 2> pyramids;
    pyramids[0].build(ops, frames[n]);
    pyramids[1].build(ops, frames[n - 1]);
    Flow ours;
    flows.measure(pyramids[0], pyramids[1], ours);
    const Flow theirs = flow_by_opencv(frames[n], frames[n - 1]);
    FloatImage by_ours;
    FloatImage by_theirs;
    flows.warp(frames[n - 1], ours, by_ours);
    flows.warp(frames[n - 1], theirs, by_theirs);
    for (size_t i = 0; i < by_ours.count(); ++i) {
      unwarped += std::abs(frames[n - 1][i] - frames[n][i]);
      our_error += std::abs(by_ours[i] - frames[n][i]);
      their_error += std::abs(by_theirs[i] - frames[n][i]);
      distances.push_back(std::hypot(ours.x[i] - theirs.x[i], ours.y[i] - theirs.y[i]));
    }
  }
  const auto median = distances.begin() + std::ssize(distances) / 2;
  std::ranges::nth_element(distances, median);
  std::printf("error left by our flow %.3f, by OpenCV's %.3f; median distance %.2f pixels\n",
              our_error / unwarped, their_error / unwarped, *median);
  EXPECT_LT(their_error, 0.5 * unwarped);  // the clip does move
  EXPECT_LT(our_error, 1.1 * their_error);
  EXPECT_LT(*median, 0.5);
}

INSTANTIATE_TEST_SUITE_P(RealClips, BesideOpenCv, testing::Values("cockatoo.mp4", "realshort.mp4"));

}  // namespace
}  // namespace bokeh::test
