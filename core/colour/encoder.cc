#include "colour/encoder.h"

#include "colour/decoder.h"

namespace bokeh {

void Encoder::connect(const RowOps& ops, const Job& job, Port light, Port kept,
                      const CoarseLight& coarse) {
  ops_ = &ops;
  job_ = &job;
  const Picture& picture = job.source;
  auto& [chroma, first, alpha] = outputs_;
  chroma.first_plane = 1;
  chroma.log2_x = picture.chroma.log2_x;
  chroma.log2_y = picture.chroma.log2_y;
  alpha.first_plane = Picture::kAlpha;
  const auto read_source = [&](Output& output, int count) {
    output.source = output.read_source.connect(
        ops, std::span(picture.planes).subspan(output.first_plane, count), job.edge);
  };
  if (picture.colours == 3) read_source(chroma, 2);
  read_source(first, 1);
  if (picture.has_alpha) read_source(alpha, 1);

  // Each has the source laid over it before they fade, or a soft matte would count twice.
  const Signals from = coarse.share < 1 ? connect_fine(light, kept) : Signals{};
  const Signals to = coarse.share > 0 ? connect_coarse(coarse) : Signals{};
  for (size_t i = 0; i < outputs_.size(); ++i) {
    Output& output = outputs_[i];
    output.signal = to[i] ? to[i] : from[i];
    if (!from[i] || !to[i]) continue;
    const int count = to[i].channels;
    output.signal =
        output.fade.connect(ops.cross_fade, {count, coarse.share}, count, {from[i], to[i]});
  }
}

int Encoder::rows_in_use() const {
  return (1 << job_->source.chroma.log2_y) + extra_rows(job_->source.chroma);
}

Encoder::Signals Encoder::connect_fine(Port light, Port kept) {
  const Signals signals =
      split(fine_, fine_.to_signal.connect(ops_->to_signal, job_->light, light.channels, {light}));
  if (!kept) return job_->kept > 0 ? keep_source(fine_, signals, {}) : signals;
  kept.stage->keep_rows(rows_in_use());
  const Subsampling& chroma = job_->source.chroma;
  const Port of_chroma = chroma.steps() > 0 ? chroma_kept_.connect(ops_->least_of_block, kept,
                                                                   chroma.log2_x, chroma.log2_y)
                                            : kept;
  return keep_source(fine_, signals, {of_chroma, kept, kept});
}

Encoder::Signals Encoder::connect_coarse(const CoarseLight& coarse) {
  const Port signal = coarse_.to_signal.connect(ops_->to_signal, job_->light, coarse.light.channels,
                                                {coarse.light});
  // Chroma and luma each look a row up and down.
  constexpr int kRowsInUse = 4;
  signal.stage->keep_rows(kRowsInUse);
  coarse.light.stage->keep_rows(kRowsInUse);

  // 4:2:0 chroma has the coarse grid's size, so it need not be enlarged and reduced again.
  const Subsampling& chroma = job_->source.chroma;
  const bool has_chroma_size =
      chroma.log2_x == 1 && chroma.log2_y == 1 && coarse.step.x.halved && coarse.step.y.halved;
  const Signals signals = has_chroma_size
                              ? Signals{resite_.connect(*ops_, signal.part(1, 2), chroma.step(0)),
                                        enlarge_.connect(*ops_, signal.part(0, 1), coarse.step)}
                              : split(coarse_, enlarge_.connect(*ops_, signal, coarse.step));
  if (!coarse.cover) return signals;

  // There is no light at full size to lay the source over. Luma tells what share of the source's
  // signal comes to the same.
  const Port luma = signals[1];
  const Port source = outputs_[1].source;
  const Port share =
      share_.connect(ops_->share_of_signal, job_->light, 1, {luma, source, coarse.cover});
  for (const Port& port : {luma, source, share}) port.stage->keep_rows(rows_in_use());
  const Port of_chroma =
      chroma_share_.connect(ops_->mean_of_block, share, chroma.log2_x, chroma.log2_y);
  return keep_source(coarse_, signals, {of_chroma, share});
}

Encoder::Signals Encoder::split(Branch& branch, Port signal) {
  const Picture& picture = job_->source;
  signal.stage->keep_rows(rows_in_use());
  return {picture.colours == 3 ? reduce_chroma(branch, signal) : Port{}, signal.part(0, 1),
          picture.has_alpha ? signal.part(picture.colours, 1) : Port{}};
}

Port Encoder::reduce_chroma(Branch& branch, Port signal) {
  const Subsampling& subsampling = job_->source.chroma;
  const bool by_alpha =
      job_->source.has_alpha && !job_->light.premultiplied && subsampling.steps() > 0;
  Port chroma = signal.part(1, 2);
  if (by_alpha)
    chroma = weigh_.connect(ops_->weigh, {2, kLeastChromaWeight}, 3, {signal.part(3, 1), chroma});
  for (int i = 0; i < subsampling.steps(); ++i)
    chroma = branch.reduce[i].connect(*ops_, chroma, subsampling.step(i));
  return by_alpha ? unweigh_.connect(ops_->unweigh, {2, 0}, 2, {chroma}) : chroma;
}

Encoder::Signals Encoder::keep_source(Branch& branch, Signals signals, const Signals& shares) {
  for (size_t i = 0; i < signals.size(); ++i) {
    if (!signals[i]) continue;
    const int count = signals[i].channels;
    signals[i] = branch.keep[i].connect(ops_->keep_source, {count, job_->kept}, count,
                                        {signals[i], outputs_[i].source, shares[i]});
  }
  return signals;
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
