// Builds a graph of stages, and runs it down a tile.
#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <vector>

#include "base/function_ref.h"
#include "rows/stage.h"

namespace bokeh {

// Maps a row operation's Inputs type to its element type, and to the matching struct of Reads that
// Graph::apply() takes.
template <class Inputs>
struct InputsOf {
  using Element = Inputs;  // Row or Window
  using Reads = Read;
};

template <template <class> class Struct, class RowOrWindow>
struct InputsOf<Struct<RowOrWindow>> {
  using Element = RowOrWindow;
  using Reads = Struct<Read>;
};

// The stage that Graph::apply() adds. It fetches the input rows, and calls a row operation on them.
template <class Params, class Inputs>
class OpStage final : public RowStage {
 public:
  Port connect(RowOp<Params, Inputs> op, const Params& params, int channels,
               const typename InputsOf<Inputs>::Reads& inputs) {
    op_ = op;
    params_ = params;
    Reads reads;
    std::ranges::copy(std::bit_cast<std::array<Read, kCount>>(inputs), reads.begin());
    for (const Read& read : reads)
      BOKEH_ASSERT(read.y.reach <= (kHasWindows ? Window::kMaxReach : 0));
    return wire(channels, reads);
  }

 private:
  using Element = typename InputsOf<Inputs>::Element;
  static constexpr bool kHasWindows = std::is_same_v<Element, Window>;
  static constexpr size_t kCount = sizeof(Inputs) / sizeof(Element);  // NOLINT(bugprone-sizeof-*)

  void produce(int y, Span blocks, Row out) override {
    std::array<Element, kCount> in{};
    for (size_t i = 0; i < kCount; ++i) {
      if (!input(i)) continue;
      if constexpr (kHasWindows) {
        in[i].x = blocks.begin;
        in[i].y = y;
        for (int j = -read(i).y.reach; j <= read(i).y.reach; ++j)
          in[i].rows[Window::kMaxReach + j] = input(i).row(y + j, blocks.begin);
      } else {
        in[i] = input(i).row(y, blocks.begin);
      }
    }
    op_(params_, std::bit_cast<Inputs>(in), out, blocks.size());
  }

  RowOp<Params, Inputs> op_ = nullptr;
  Params params_{};
};

// One thread's graph of stages. It owns the stages, and knows which instruction set they use.
//
// A pass describes its graph anew for every frame, by calling functions such as decode(graph, ...)
// that add stages and return their output. clear() keeps the stages and their buffers for the next
// description, so a steady stream allocates nothing.
//
// The graph is then run from its sinks. A stage makes its rows in order, each just before a
// consumer first reads it. That order is the same for any picture, so a dry run shows how many rows
// each stage must keep.
class Graph {
 public:
  explicit Graph(Target target) : target_(target) {}

  // ---- Building ----

  // Starts a new description. All Ports from before are invalid.
  void clear();

  // Adds a stage of this class, and returns what its connect(arguments...) returns.
  template <class StageClass, class... Arguments>
  Port add(Arguments&&... arguments) {
    const Factory factory = []() -> std::unique_ptr<Stage> {
      return std::make_unique<StageClass>();
    };
    return static_cast<StageClass&>(unused_stage(&kClassTag<StageClass>, factory))
        .connect(std::forward<Arguments>(arguments)...);
  }

  // Adds a stage that applies a row operation, such as &ColourOps::to_light, and gives `channels`
  // channels. `inputs` has the members of the operation's inputs, as Ports or as around(port,
  // reach).
  template <class Ops, class Params, class Inputs>
  Port apply(RowOp<Params, Inputs> Ops::*op, const std::type_identity_t<Params>& params,
             int channels, const typename InputsOf<Inputs>::Reads& inputs) {
    return add<OpStage<Params, Inputs>>(Ops::of(target_).*op, params, channels, inputs);
  }

  // Lets the stage behind `port` skip everything outside `region`, where its output is known to be
  // the constants in `blank`. That changes what every consumer sees, so the stage must not have any
  // consumers yet. Returns `port`.
  Port confine(const Port& port, const Region& region, Blank blank);

  // Adds a sink: a final output, which run() pulls row by row and so drives all other stages. A
  // sink usually writes its input somewhere. An empty Read is ignored.
  void add_sink(const Read& sink);

  // ---- Running ----

  // Sizes every ring buffer, for any tile within these rows. Call it once the graph is built.
  void plan(Span rows);

  // A tile starts with these two calls, and is then run from the top down. It may stop early.
  void set_columns(Span columns);
  void start(Span rows);
  void run(Span rows);

 private:
  using Factory = std::unique_ptr<Stage> (*)();
  using Reads = std::array<Read, Stage::kMostInputs>;

  // Identifies a stage class by this variable's address, which is different for each class.
  template <class StageClass>
  static inline char kClassTag = 0;

  // All the stages of one class.
  struct Pool {
    const char* tag = nullptr;
    std::vector<std::unique_ptr<Stage>> stages;
    size_t used = 0;
  };

  Stage& unused_stage(const char* tag, Factory factory);
  void collect(const Read& read, int level);
  template <class Visit>
  void for_each_read(const Visit& visit);
  int rewind(Span rows);
  template <bool kIsPlanning>
  static void make_inputs(const Reads& reads, Span rows);

  Target target_;
  std::vector<Pool> pools_;
  Reads sinks_;
  std::vector<Stage*> order_;  // the stages that lead to a sink, each after its inputs
};

// Gives a caller rows of a graph's output, on the caller's own thread.
class RowReader {
 public:
  explicit RowReader(Target target) : graph_(target) {}

  // Prepares to read `area` of the port that build(graph) returns. `reach_y` rows above and below
  // the current row stay available to nearby_row().
  void open(Rect area, FunctionRef<Port(Graph&)> build, int reach_y = 0);

  int channels() const { return port_.channels; }

  // Row y, from the area's first column on. Reading rows in order is the cheapest.
  Row row(int y);

  // A row that is at most `reach_y` rows from the one that row() last returned.
  Row nearby_row(int y) const { return port_.row(y, area_.columns.begin); }

 private:
  Graph graph_;
  Port port_;
  Rect area_;
  std::optional<int> next_;
};

}  // namespace bokeh
