#include "rows/resample.h"

namespace bokeh {
namespace {

// Of fine samples 2i - 1 to 2i + 2.
std::array<float, 4> tent(float siting) {
  return {(1 - siting) / 4, (2 - siting) / 4, (1 + siting) / 4, siting / 4};
}

// How far fine samples 2i and 2i + 1 lie from coarse sample i towards i - 1 and i + 1.
std::array<float, 2> leanings(float siting) { return {siting / 2, (1 - siting) / 2}; }

}  // namespace

Port Reduce::connect(const RowOps& ops, Port fine, GridStep step) {
  ops_ = &ops;
  step_ = step;
  return wire(fine.channels, {fine});
}

void Reduce::request(Span columns) {
  const Span fine = step_.x.halved ? Span{2 * columns.begin - 1, 2 * columns.end + 1} : columns;
  inputs()[0].stage->need(fine, step_.y.halved ? 4 : 1);
  between_.reshape({0, 2 * columns.in_blocks().size() + 2 * kBlock}, 1, 1);
}

void Reduce::produce(int y, Span blocks, Row out) {
  const Port& fine = inputs()[0];
  const int x = step_.x.halved ? 2 * blocks.begin : blocks.begin;
  if (!step_.y.halved) {
    const Row in = fine.row(y, x);
    for (int c = 0; c < channels(); ++c) {
      ops_->halve(in[c], tent(step_.x.siting), out[c], blocks.size());
    }
    return;
  }
  const int margin = step_.x.halved ? kBlock : 0;
  std::array<Row, 4> rows;
  for (int j = 0; j < 4; ++j) rows[j] = fine.row(2 * y - 1 + j, x - margin);
  for (int c = 0; c < channels(); ++c) {
    const std::array<const float*, 4> in = {rows[0][c], rows[1][c], rows[2][c], rows[3][c]};
    if (step_.x.halved) {
      float* between = between_.row(0, 0)[0];
      ops_->sum_rows(in, tent(step_.y.siting), between, 2 * (blocks.size() + margin));
      ops_->halve(between + margin, tent(step_.x.siting), out[c], blocks.size());
    } else {
      ops_->sum_rows(in, tent(step_.y.siting), out[c], blocks.size());
    }
  }
}

Port Enlarge::connect(const RowOps& ops, Port coarse, GridStep step) {
  ops_ = &ops;
  step_ = step;
  return wire(coarse.channels, {coarse});
}

void Enlarge::request(Span columns) {
  const Span coarse =
      step_.x.halved ? Span{(columns.begin >> 1) - 1, ((columns.end - 1) >> 1) + 2} : columns;
  inputs()[0].stage->need(coarse, step_.y.halved ? 2 : 1);
  between_.reshape(coarse, 1, channels());
}

void Enlarge::produce(int y, Span blocks, Row out) {
  const Port& coarse = inputs()[0];
  const Span source =
      step_.x.halved ? Span{(needed().begin >> 1) - 1, ((needed().end - 1) >> 1) + 2}.in_blocks()
                     : blocks;
  Row in = coarse.row(step_.y.halved ? y >> 1 : y, source.begin);
  if (step_.y.halved) {
    const Row other = coarse.row((y >> 1) + ((y & 1) != 0 ? 1 : -1), source.begin);
    const Row mixed = step_.x.halved ? between_.row(0, source.begin) : out;
    for (int c = 0; c < channels(); ++c) {
      ops_->lerp(in[c], other[c], leanings(step_.y.siting)[y & 1], mixed[c], source.size());
    }
    in = mixed;
  }
  if (!step_.x.halved) return;
  in = in.shifted(blocks.begin / 2 - source.begin);
  for (int c = 0; c < channels(); ++c) {
    ops_->twice(in[c], leanings(step_.x.siting), out[c], blocks.size());
  }
}

}  // namespace bokeh
