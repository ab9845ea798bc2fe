// Switches with which the tests show that a result does not depend on skipped work or on stale
// memory. Only the tests change them, and the shared library does not export them.
#pragma once

#include <memory>
#include <string>

namespace bokeh {

class Network;

struct TestSwitches {
  bool skips_work = true;        // if false, every Region is the whole picture
  bool poisons_scratch = false;  // fills rows with NaN and other junk before they are computed

  // If set, this Backend loads models in place of ONNX Runtime.
  std::unique_ptr<Network> (*backend)(const std::string& path, int threads) = nullptr;
};

inline TestSwitches test_switches;

}  // namespace bokeh
