#include "colour/encoder.h"

#include "colour/decoder.h"

namespace bokeh {

void Encoder::connect(const RowOps& ops, const Job& job, Port light, Port kept,
                      const CoarseLight& coarse) {
  ops_ = &ops;
  job_ = &job;
  const Picture& picture = job.source;
  const Port fine = to_signal_.connect(ops.to_signal, job.light, light.channels, {light});
  const auto [signal, coarse_chroma] = connect_coarse(fine, coarse);
  const int rows_in_use = (1 << picture.chroma.log2_y) + extra_rows(picture.chroma);
  signal.stage->keep_rows(rows_in_use);
  if (kept) kept.stage->keep_rows(rows_in_use);

  // Chroma comes first because it looks farthest down.
  auto& [chroma, first, alpha] = outputs_;
  chroma.first_plane = 1;
  chroma.log2_x = picture.chroma.log2_x;
  chroma.log2_y = picture.chroma.log2_y;
  chroma.signal = picture.colours == 3 ? reduce_chroma(coarse_chroma ? fine : signal) : Port{};
  if (coarse_chroma) {
    fine.stage->keep_rows(rows_in_use);
    chroma.signal = faded(chroma_fade_, chroma.signal, coarse_chroma, coarse.share);
  }
  first.signal = signal.part(0, 1);
  alpha.first_plane = Picture::kAlpha;
  alpha.signal = picture.has_alpha ? signal.part(picture.colours, 1) : Port{};

  if (!kept && job.kept == 0) return;
  for (Output& output : outputs_) {
    if (!output.signal) continue;
    const int count = output.signal.channels;
    const Port source = output.source.connect(
        ops, std::span(picture.planes).subspan(output.first_plane, count), job.edge);
    const bool in_blocks = kept && output.log2_x + output.log2_y > 0;
    const Port share =
        in_blocks ? chroma_kept_.connect(ops, kept, output.log2_x, output.log2_y) : kept;
    output.signal = output.keep.connect(ops.keep_source, {count, job.kept}, count,
                                        {output.signal, source, share});
  }
}

// 4:2:0 chroma has the coarse grid's size, so it need not be enlarged and reduced again.
Encoder::Signals Encoder::connect_coarse(Port fine, const CoarseLight& coarse) {
  if (coarse.share == 0) return {fine, {}};
  Port signal =
      coarse_to_signal_.connect(ops_->to_signal, job_->light, fine.channels, {coarse.light});
  // Chroma and luma each look a row up and down.
  constexpr int kRowsInUse = 4;
  signal.stage->keep_rows(kRowsInUse);
  coarse.light.stage->keep_rows(kRowsInUse);
  Port chroma;
  const Subsampling& subsampling = job_->source.chroma;
  if (subsampling.log2_x == 1 && subsampling.log2_y == 1 && coarse.step.x.halved &&
      coarse.step.y.halved) {
    chroma = resite_.connect(*ops_, signal.part(1, 2), subsampling.step(0));
    signal = signal.part(0, 1);
  }
  return {faded(fade_, fine, enlarge_.connect(*ops_, signal, coarse.step), coarse.share), chroma};
}

Port Encoder::faded(PixelStage<CrossFade>& stage, Port from, Port to, float share) const {
  return share == 1
             ? to
             : stage.connect(ops_->cross_fade, {to.channels, share}, to.channels, {from, to});
}

Port Encoder::reduce_chroma(Port signal) {
  const Subsampling& subsampling = job_->source.chroma;
  const bool by_alpha =
      job_->source.has_alpha && !job_->light.premultiplied && subsampling.steps() > 0;
  Port chroma = signal.part(1, 2);
  if (by_alpha)
    chroma = weigh_.connect(ops_->weigh, {2, kLeastChromaWeight}, 3, {signal.part(3, 1), chroma});
  for (int i = 0; i < subsampling.steps(); ++i)
    chroma = reduce_[i].connect(*ops_, chroma, subsampling.step(i));
  return by_alpha ? unweigh_.connect(ops_->unweigh, {2, 0}, 2, {chroma}) : chroma;
}

void Encoder::open(Span columns) {
  for (const Output& output : outputs_) {
    if (output.signal) output.signal.stage->close();
  }
  for (const Output& output : outputs_) {
    if (output.signal) output.signal.stage->need(output.columns_in(columns), 1);
  }
}

void Encoder::write(Rect tile) {
  for (int y = tile.rows.begin; y < tile.rows.end; ++y) {
    for (const Output& output : outputs_) {
      if (output.signal && y % (1 << output.log2_y) == 0) {
        write_row(output, y >> output.log2_y, output.columns_in(tile.columns));
      }
    }
  }
}

void Encoder::write_row(const Output& output, int y, Span columns) const {
  for (int c = 0; c < output.signal.channels; ++c) {
    const int index = output.first_plane + c;
    const Plane& plane = job_->destination.planes[index];
    // A bottom field can be a row of chroma short.
    if ((job_->plane_mask & (1 << index)) == 0 || y >= plane.height) continue;
    plane.prefetch(columns, y + 2);
    ops_->write_samples(plane.format, output.signal.row(y, columns.begin)[c],
                        plane.at(columns.begin, y), columns.size());
  }
}

}  // namespace bokeh
