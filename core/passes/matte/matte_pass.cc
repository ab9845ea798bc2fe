// Builds the matte pass's graph. A small blur takes the full-size path, which composites in linear
// light. A large blur of subsampled YUV takes the cheaper half-size path, which encodes the
// background at half size, and composites signals (values with the transfer curve applied).
#include "passes/matte/matte_pass.h"

#include "passes/matte/subject.h"

namespace bokeh {

void MattePass::run(const Input& input, const Map& map, const BlurRequest& request,
                    const Output& output) {
  input_ = &input;
  map_ = &map;
  source_share_ = output.source_share;
  marks_.mark(runner_, map, input.edge, &MapOps::mark_coverage, {}, kCoverageMarks);
  blur_.prepare(runner_, lens_, input, request, weighted_channels(input.picture.channels()),
                near_subject(input, marks_.region(kCovered)),
                [&](Graph& graph) { return read_sources(graph).background; });
  const std::array<Store, 2>* known_weights = weights_of_still_matte(request);

  runner_.sweep(input.picture.area(), blur_.border(), [&](Graph& graph) {
    const Sources sources = read_sources(graph);
    const Signals source = read_signals(graph, input.picture, input.edge);
    const Blur::Result blurred = blur_.apply(graph, sources.background, known_weights);

    // As in the plain pass, a large blur is encoded at half size. At radii where the two paths are
    // cross-faded, each composites the subject before the fade. Otherwise a partial alpha would be
    // applied twice.
    const float half_size = half_size_weight();
    Signals at_full_size;
    Signals at_half_size;
    Signals background;
    if (half_size < 1) at_full_size = compose_at_full_size(graph, sources, blurred.full, source);
    if (half_size > 0) {
      background = encode_background(graph, blurred.half);
      at_half_size =
          compose_as_signals(graph, sources.matte, blurred.half.last_channel(), background, source);
    }

    // The opaque subject has the source's signal already, but dither would change it. So with
    // noise, finish() is told to restore it.
    const Port solid =
        output.noise->is_on() ? graph.apply(&MatteOps::find_white, {}, 1, sources.matte) : Port{};
    finish(graph, input, output,
           {.signals = cross_fade(graph, at_full_size, at_half_size, half_size),
            .own_grain = sources.matte,
            .source_share = solid,
            .has_output_share = true,
            .shortcut = {background, half_size == 1 ? within_reach_of_subject() : Region{}}});
  });
}

// Adds the stages that decode the picture, read the matte and weight the background. If only the
// half-size path is used, the background is decoded straight to half size.
MattePass::Sources MattePass::read_sources(Graph& graph) const {
  const Port light = decode(graph, *input_);
  const Port matte = read_map(graph, *map_, input_->edge);
  const Port weight = background_weight(graph, *input_, matte, marks_.region(kCovered));
  if (half_size_weight() == 1)
    return {light, matte, {decode_reduced(graph, *input_, blur_.plan().step(1), weight), 1}};
  const Port weighted =
      graph.apply(&RowOps::weigh, {light.channels, 0}, weighted_channels(light.channels),
                  {.weight = weight, .values = light});
  return {light, matte, {weighted, 0}};
}

// Returns the cached blurred weights, or null if there are none yet. They are stored once the matte
// has stayed the same for kStillFrames frames, and only the colours are convolved from then on. The
// cache has exactly the bits that convolving would give.
const std::array<Store, 2>* MattePass::weights_of_still_matte(const BlurRequest& request) {
  const WeightKey key = {
      map_->revision,         lens_.revision(),       request,
      input_->edge,           input_->colour_bleed(), input_->light.is_code_values,
      half_size_weight() == 1};
  if (key != weight_key_ || key.map_revision == 0) {
    weight_key_ = key;
    frames_with_key_ = 0;
    has_stored_weights_ = false;
  }
  if (!has_stored_weights_ && ++frames_with_key_ >= matte_tuning::kStillFrames) {
    constexpr int kGuard = 12;  // how far outside the picture upsampling and encoding read
    const BlurPlan& plan = blur_.plan();
    for (int i = 0; i < plan.convolutions(); ++i) {
      const Radii spacing = plan.spacing(plan.level_of_convolution(i));
      const Radii size = request.field.size;
      stored_weights_[i].reshape(size.x / spacing.x, size.y / spacing.y, 1, kGuard);
      stored_weights_[i].fill(runner_, [&](Graph& graph) {
        return blur_.apply(graph, read_sources(graph).background).convolutions[i].last_channel();
      });
    }
    has_stored_weights_ = true;
  }
  return has_stored_weights_ ? &stored_weights_ : nullptr;
}

// How much of the result comes from a background that is encoded at half size, from 0 to 1.
float MattePass::half_size_weight() const {
  return blur_.can_start_reduced() ? blur_.plan().smoothness() : 0;
}

// Returns the pixels whose blur can reach the subject. Everywhere else the blurred weight is 1, and
// the blurred background is the final result.
Region MattePass::within_reach_of_subject() const {
  return marks_.region(kCovered).grown(blur_.plan().reach() + input_->colour_bleed());
}

// The full-size path composites the subject over the background in linear light, and then encodes.
Signals MattePass::compose_at_full_size(Graph& graph, const Sources& sources,
                                        const Port& background, const Signals& source) const {
  const Subsampling& chroma = input_->picture.chroma;
  const Region open = marks_.region(kOpen);
  const LightAndShares with_subject =
      composite_subject(graph, input_->light, background, sources.light, sources.matte,
                        unmixing_for(*input_, matte_tuning::kOfMatte));
  graph.confine(with_subject.all, open.grown(Subsampling::kMostExtraRows / 2),
                {.ones = with_subject.only(kOfSource)});
  const Signals encoded = within(encode(graph, *input_, with_subject.light()), open, chroma);
  return blend(graph, encoded, source,
               shares_by_group(graph, with_subject.share(kOfSource), chroma), source_share_);
}

// The half-size path encodes first, and then composites. This first step takes the background's
// weighted light at half size, and gives its signals at full size.
Signals MattePass::encode_background(Graph& graph, const Port& background) const {
  // Dividing by this floor instead of a smaller weight darkens a sample. The floor is so far below
  // kRippleWeight that no sample which is shown has a darkened neighbour.
  constexpr float kLeastWeight = kRippleWeight / 256;
  const int colours = background.channels - 1;
  const Port light = graph.apply(&RowOps::unweigh, {colours, kLeastWeight}, colours, background);
  return within(encode_enlarged(graph, *input_, light, blur_.plan().step(1)), marks_.region(kOpen),
                input_->picture.chroma);
}

// The second step mixes the source's signal into the background's. The picture is always YUV here.
// The mixing fraction is chosen so that luma comes out as it would from mixing linear light, and
// chroma uses the mean fraction of the pixels that it covers. Where alpha is partial, such a mix
// would leave sharp background in the hair, so luma and its fraction come from unmix_luma() there.
Signals MattePass::compose_as_signals(Graph& graph, const Port& matte,
                                      const Port& background_weight, const Signals& background,
                                      const Signals& source) const {
  const Subsampling& chroma = input_->picture.chroma;
  const Lumas lumas = {.background = background[kFirstColour], .source = source[kFirstColour]};
  const Port coverage = subject_coverage(graph, matte, background_weight);
  const Port luma_share = share_of_luma(graph, lumas, coverage);
  const UnmixedLuma unmixed = unmix_luma(graph, lumas, coverage);

  Signals shares;
  shares[kFirstColour] = luma_share;
  shares[kOtherColours] = per_block(graph, &RowOps::mean_of_block,
                                    replace_where_grey(graph, matte, luma_share, unmixed.share),
                                    chroma.log2_x, chroma.log2_y);
  Signals result = blend(graph, background, within(source, within_reach_of_subject(), chroma),
                         shares, source_share_);
  result[kFirstColour] = replace_where_grey(graph, matte, result[kFirstColour], unmixed.signal);
  return result;
}

// Takes the background's blurred weight at half size. Gives the matte, raised towards 1 where that
// weight shows that the blur has found no background to show.
Port MattePass::subject_coverage(Graph& graph, const Port& matte,
                                 const Port& background_weight) const {
  const Port weight = enlarge(graph, background_weight, blur_.plan().step(1));
  return graph.apply(&MatteOps::subject_coverage, {}, 1,
                     {.blurred_weight = weight.within(marks_.region(kOpen)), .matte = matte});
}

// Gives the fraction by which to mix the two luma signals, for the same result as mixing their
// linear light by `coverage`.
Port MattePass::share_of_luma(Graph& graph, const Lumas& lumas, const Port& coverage) const {
  const Port share =
      graph.apply(&ColourOps::share_of_signal, input_->light, 1,
                  {.under = lumas.background, .over = lumas.source, .coverage = coverage});
  return graph.confine(share, within_reach_of_subject(), {.zeros = only(0)});
}

// Converts luma back to light as a grey picture, composites the subject as the full-size path does,
// and encodes the result again.
MattePass::UnmixedLuma MattePass::unmix_luma(Graph& graph, const Lumas& lumas,
                                             const Port& coverage) const {
  LightParams grey = input_->light;
  grey.colours = 1;
  const auto light_of = [&](const Port& luma) {
    return graph.apply(&ColourOps::to_light, grey, 1, {.first = luma});
  };
  const LightAndShares with_subject =
      composite_subject(graph, grey, light_of(lumas.background), light_of(lumas.source), coverage,
                        unmixing_for(*input_, matte_tuning::kOfMatte), SourceShare::fitted);
  return {.signal = graph.apply(&ColourOps::to_signal, grey, 1, with_subject.light()),
          .share = with_subject.share(kOfSource)};
}

// Gives `replacement` where the matte is neither black nor white, and `usual` elsewhere.
Port MattePass::replace_where_grey(Graph& graph, const Port& matte, const Port& usual,
                                   const Port& replacement) const {
  return graph.apply(
      &MatteOps::choose_by_grey, {}, 1,
      {.usual = usual, .where_grey = replacement.within(marks_.region(kGrey)), .matte = matte});
}

}  // namespace bokeh
