#include "samples/plane_writer.h"

namespace bokeh {

void PlaneWriter::connect(Target target, const Output& output, const Signals& signals) {
  ops_ = &sample_ops(target);
  output_ = &output;
  signals_ = signals;
}

Subsampling PlaneWriter::subsampling_of(size_t group) const {
  return group == kOtherColours ? output_->picture.chroma : Subsampling{};
}

Span PlaneWriter::columns_in(size_t group, Span pixels) const {
  const int log2_x = subsampling_of(group).log2_x;
  return {pixels.begin >> log2_x, -(-pixels.end >> log2_x)};
}

void PlaneWriter::open(Span columns) const {
  for (const Port& signal : signals_) {
    if (signal) signal.stage->close();
  }
  for (size_t group = 0; group < signals_.size(); ++group) {
    if (signals_[group]) signals_[group].stage->need(columns_in(group, columns), 1);
  }
}

void PlaneWriter::write(Rect tile) const {
  for (int y = tile.rows.begin; y < tile.rows.end; ++y) {
    for (size_t group = 0; group < signals_.size(); ++group) {
      const int log2_y = subsampling_of(group).log2_y;
      if (signals_[group] && y % (1 << log2_y) == 0)
        write_row(group, y >> log2_y, columns_in(group, tile.columns));
    }
  }
}

void PlaneWriter::write_row(size_t group, int y, Span columns) const {
  const Port& signal = signals_[group];
  for (int c = 0; c < signal.channels; ++c) {
    const int index = kFirstPlaneOfGroup[group] + c;
    const Plane& plane = output_->picture.planes[index];
    // A bottom field can be a row of chroma short.
    if ((output_->plane_mask & (1 << index)) == 0 || y >= plane.height) continue;
    plane.prefetch(columns, y + 2);
    ops_->write_samples(plane.format, signal.row(y, columns.begin)[c], plane.at(columns.begin, y),
                        columns.size());
  }
}

}  // namespace bokeh
