// A real libavfilter graph, in which no format is converted behind the test's back.
#pragma once

#include <memory>
#include <string>
#include <vector>

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavutil/frame.h>
}

#include "support/frame.h"

namespace bokeh::test {

struct FreeFrame {
  void operator()(AVFrame* frame) const { av_frame_free(&frame); }
};
using AvFrame = std::unique_ptr<AVFrame, FreeFrame>;

// Pixels only: tags are not carried either way. Times are in milliseconds.
AvFrame to_av(const Frame& frame, int64_t time = 0);
Frame from_av(const AVFrame& frame);

// Collects FFmpeg's messages for its lifetime.
class Log {
 public:
  explicit Log(int level = AV_LOG_WARNING);
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;
  ~Log();

  const std::string& text() const { return text_; }
  int count(const std::string& part) const;

 private:
  [[gnu::format(printf, 3, 0)]] static void hear(void* source, int level, const char* format,
                                                 va_list arguments);

  int level_;
  std::string text_;
};

class Graph {
 public:
  // `inputs` are like the frames that will come. Throws if the graph cannot be set up.
  Graph(const std::string& filters, const std::vector<const AVFrame*>& inputs, int threads = 2);

  // Null ends the input.
  void push(const AvFrame& frame, int input = 0);

  // Null if no frame is ready. Throws FFmpeg's message on an error.
  AvFrame pull();

  // Pushes a frame, and throws unless one comes out at once.
  AvFrame run(const AvFrame& frame);

  int command(const char* option, const std::string& value);

 private:
  struct FreeGraph {
    void operator()(AVFilterGraph* graph) const { avfilter_graph_free(&graph); }
  };

  std::unique_ptr<AVFilterGraph, FreeGraph> graph_;
  std::vector<AVFilterContext*> sources_;
  AVFilterContext* sink_ = nullptr;
};

// One frame through a graph of its own.
Frame filtered(const Frame& source, const std::string& filters);

// What is logged as the graph is refused; empty if it is not.
std::string refusal_of(const std::string& filters, const Frame& source = Frame("yuv420p", 16, 16));

// Throws FFmpeg's message for a negative result.
void check(int result);

}  // namespace bokeh::test
