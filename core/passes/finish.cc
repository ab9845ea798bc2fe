// Builds the stages that end a blurring pass: noise, mixing with the source, and writing.
#include "passes/finish.h"

namespace bokeh {

void finish(Graph& graph, const Input& input, const Output& output, const Blurred& blurred) {
  const Subsampling& chroma = input.picture.chroma;
  const Signals noisy = add_noise(graph, *output.noise, chroma, blurred.signals, blurred.own_grain);

  Signals source = read_signals(graph, input.picture, input.edge);
  if (output.source_share == 0) source = within(source, blurred.sharp, chroma);
  const Signals result =
      blend(graph, noisy, source, shares_by_group(graph, blurred.source_share, chroma),
            blurred.has_output_share ? 0 : output.source_share);

  // The shortcut's signals bypass the noise and Output::source_share. Both of those change every
  // pixel, so with either the shortcut cannot be used.
  const bool changes_all = output.noise->is_on() || output.source_share != 0;
  write_signals(graph, output, result, changes_all ? Shortcut{} : blurred.shortcut);
}

}  // namespace bokeh
