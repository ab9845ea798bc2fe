#include "filter/codec.h"

extern "C" {
#include <libavcodec/avcodec.h>
}

namespace bokeh::test {
namespace {

struct Free {
  void operator()(AVCodecContext* context) const { avcodec_free_context(&context); }
  void operator()(AVPacket* packet) const { av_packet_free(&packet); }
};

}  // namespace

std::string encode(const AVFrame& frame, const char* encoder) {
  const std::unique_ptr<AVCodecContext, Free> codec(
      avcodec_alloc_context3(avcodec_find_encoder_by_name(encoder)));
  const std::unique_ptr<AVPacket, Free> packet(av_packet_alloc());
  codec->width = frame.width;
  codec->height = frame.height;
  codec->pix_fmt = static_cast<AVPixelFormat>(frame.format);
  codec->color_range = frame.color_range;
  codec->time_base = {1, 25};
  check(avcodec_open2(codec.get(), nullptr, nullptr));
  check(avcodec_send_frame(codec.get(), &frame));
  check(avcodec_send_frame(codec.get(), nullptr));
  check(avcodec_receive_packet(codec.get(), packet.get()));
  return {packet->data, packet->data + packet->size};
}

AvFrame decode(const std::string& bytes, const char* decoder) {
  const std::unique_ptr<AVCodecContext, Free> codec(
      avcodec_alloc_context3(avcodec_find_decoder_by_name(decoder)));
  const std::unique_ptr<AVPacket, Free> packet(av_packet_alloc());
  AvFrame frame(av_frame_alloc());
  check(av_new_packet(packet.get(), static_cast<int>(bytes.size())));
  std::copy(bytes.begin(), bytes.end(), packet->data);
  check(avcodec_open2(codec.get(), nullptr, nullptr));
  check(avcodec_send_packet(codec.get(), packet.get()));
  check(avcodec_send_packet(codec.get(), nullptr));
  check(avcodec_receive_frame(codec.get(), frame.get()));
  return frame;
}

}  // namespace bokeh::test
