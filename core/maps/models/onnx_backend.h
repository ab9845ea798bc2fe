// The ONNX Runtime implementation of the Network interface.
#pragma once

#include "maps/models/network.h"

namespace bokeh {

// The Backend that runs ONNX files on the CPU with ONNX Runtime.
//
// All networks in the process share one pool of threads. The first network to be loaded sizes the
// pool by its `threads`, up to the number of cores, and the pool ends with the last network.
std::unique_ptr<Network> open_onnx_network(const std::string& path, int threads);

}  // namespace bokeh
