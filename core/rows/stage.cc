// Connects stages to their inputs, and computes a RowStage's rows within its region.
#include "rows/stage.h"

#include <algorithm>

namespace bokeh {

Span Axis::read_for(Span own) const {
  if (starts != nullptr) {
    const auto start = [&](int i) {
      return (*starts)[std::clamp(i, 0, static_cast<int>(starts->size()) - 1)];
    };
    return {start(own.begin), start(own.end - 1) + reach};
  }
  return log2_step >= 0 ? own.finer(log2_step).grown(reach) : own.grown(reach).coarser(-log2_step);
}

Port Stage::wire(int channels, const Reads& reads, int band_rows) {
  reads_ = reads;
  for (const Read& read : reads) {
    if (read.port) read.port.stage->has_consumer_ = true;
  }
  channels_ = channels;
  band_rows_ = band_rows;
  has_consumer_ = false;
  blank_.reset();
  return {this, 0, channels};
}

void RowStage::start_tile() {
  runs_.reset(region_, columns_, least_gap(), blank_.has_value());
  if (blank_) needed_runs_.reset(needed_, columns_, least_gap());
}

void RowStage::make(Span rows) {
  const int y = rows.begin;
  runs_.find(y);
  for (const Span blocks : runs_.blocks()) produce(y, blocks, row(y, blocks.begin));
  if (blank_) fill_blank(y);
}

// Writes the blank values to the parts of row y that a consumer needs and that were not computed.
void RowStage::fill_blank(int y) {
  needed_runs_.find(y);
  const std::vector<Span>& needed = needed_runs_.blocks();
  auto first = needed.begin();
  runs_.for_each_gap([&](Span gap) {
    while (first != needed.end() && first->end <= gap.begin) ++first;
    for (auto run = first; run != needed.end() && run->begin < gap.end; ++run) {
      const Span part = gap.within(*run);
      const Row out = row(y, part.begin);
      for (int c = 0; c < channels_; ++c) {
        if ((blank_->zeros >> c & 1) != 0) std::fill_n(out[c], part.size(), 0.0F);
        if ((blank_->ones >> c & 1) != 0) std::fill_n(out[c], part.size(), 1.0F);
      }
    }
  });
}

}  // namespace bokeh
