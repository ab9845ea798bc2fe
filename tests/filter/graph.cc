#include "filter/graph.h"

#include <array>
#include <cstdio>
#include <stdexcept>

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>
}

#include "support/options.h"

namespace bokeh::test {
namespace {

Log* listening = nullptr;

std::string source_for(const AVFrame& frame) {
  std::string source =
      text("video_size=", frame.width, "x", frame.height, ":pix_fmt=", frame.format,
           ":time_base=1/1000:pixel_aspect=", frame.sample_aspect_ratio.num, "/",
           frame.sample_aspect_ratio.den);
#if LIBAVFILTER_VERSION_MAJOR >= 10
  source += text(":colorspace=", frame.colorspace, ":range=", frame.color_range);
#endif
  return source;
}

}  // namespace

void check(int result) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> message{};
  if (result < 0)
    throw std::runtime_error(av_make_error_string(message.data(), message.size(), result));
}

AvFrame to_av(const Frame& frame, int64_t time) {
  AvFrame result(av_frame_alloc());
  const AVPixelFormat format = av_get_pix_fmt(frame.format().c_str());
  result->format = format;
  result->width = frame.width();
  result->height = frame.height();
  result->pts = time;
  check(av_frame_get_buffer(result.get(), 0));

  const std::string raw = frame.raw();
  std::array<uint8_t*, 4> planes{};
  std::array<int, 4> strides{};
  check(av_image_fill_arrays(planes.data(), strides.data(),
                             reinterpret_cast<const uint8_t*>(raw.data()), format, frame.width(),
                             frame.height(), 1));
  av_image_copy(result->data, result->linesize, const_cast<const uint8_t**>(planes.data()),
                strides.data(), format, frame.width(), frame.height());
  return result;
}

Frame from_av(const AVFrame& frame) {
  const auto format = static_cast<AVPixelFormat>(frame.format);
  Frame result(av_get_pix_fmt_name(format), frame.width, frame.height);
  std::string raw = result.raw();
  check(av_image_copy_to_buffer(reinterpret_cast<uint8_t*>(raw.data()),
                                static_cast<int>(raw.size()), frame.data, frame.linesize, format,
                                frame.width, frame.height, 1));
  result.set_raw(raw);
  return result;
}

Log::Log(int level) : level_(level) {
  listening = this;
  av_log_set_callback(hear);
}

Log::~Log() {
  av_log_set_callback(av_log_default_callback);
  listening = nullptr;
}

void Log::hear(void* /*source*/, int level, const char* format, va_list arguments) {
  std::array<char, 2048> line{};
  std::vsnprintf(line.data(), line.size(), format, arguments);
  if (level <= listening->level_) listening->text_ += line.data();
}

int Log::count(const std::string& part) const {
  int found = 0;
  for (size_t at = text_.find(part); at != std::string::npos; at = text_.find(part, at + 1))
    ++found;
  return found;
}

Graph::Graph(const std::string& filters, const std::vector<const AVFrame*>& inputs, int threads)
    : graph_(avfilter_graph_alloc()) {
  graph_->nb_threads = threads;
  avfilter_graph_set_auto_convert(graph_.get(), static_cast<unsigned>(AVFILTER_AUTO_CONVERT_NONE));
  std::string sources;
  std::string labels;
  for (size_t i = 0; i < inputs.size(); ++i) {
    sources += text("buffer@", i, "=", source_for(*inputs[i]), "[in", i, "];");
    labels += text("[in", i, "]");
  }
  check(avfilter_graph_parse_ptr(graph_.get(),
                                 text(sources, labels, filters, ",buffersink@out").c_str(), nullptr,
                                 nullptr, nullptr));
  check(avfilter_graph_config(graph_.get(), nullptr));
  for (size_t i = 0; i < inputs.size(); ++i) {
    sources_.push_back(avfilter_graph_get_filter(graph_.get(), text("buffer@", i).c_str()));
  }
  sink_ = avfilter_graph_get_filter(graph_.get(), "buffersink@out");
}

void Graph::push(const AvFrame& frame, int input) {
  check(
      av_buffersrc_add_frame_flags(sources_[input], frame.get(),
                                   AV_BUFFERSRC_FLAG_KEEP_REF | AV_BUFFERSRC_FLAG_NO_CHECK_FORMAT));
}

AvFrame Graph::pull() {
  AvFrame frame(av_frame_alloc());
  const int result = av_buffersink_get_frame(sink_, frame.get());
  if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return nullptr;
  check(result);
  return frame;
}

AvFrame Graph::run(const AvFrame& frame) {
  push(frame);
  AvFrame result = pull();
  if (!result) throw std::runtime_error("a frame went in and none came out");
  return result;
}

int Graph::command(const char* option, const std::string& value) {
  return avfilter_graph_send_command(graph_.get(), "bokeh", option, value.c_str(), nullptr, 0, 0);
}

Frame filtered(const Frame& source, const std::string& filters) {
  const AvFrame frame = to_av(source);
  return from_av(*Graph(filters, {frame.get()}).run(frame));
}

std::string refusal_of(const std::string& filters, const Frame& source) {
  const Log log;
  try {
    const Graph graph(filters, {to_av(source).get()});
    return "";
  } catch (const std::runtime_error& error) {
    return log.text() + error.what();
  }
}

}  // namespace bokeh::test
