// Ways for the tests to show that a result does not depend on a short cut or on stale memory.
// Nothing else changes these, and the shared library does not export them.
#pragma once

namespace bokeh {

struct TestSwitches {
  bool skips_work = true;        // without it, every region is the whole picture
  bool poisons_scratch = false;  // rows hold nonsense until they are made
};

inline TestSwitches test_switches;

}  // namespace bokeh
