// ONNX Runtime, which is loaded only when a model is. Nothing links to it or needs its headers.
#pragma once

#include <string>

namespace bokeh {

// The places of the functions that we call, in the table of its C API. That table only ever grows.
enum class Ort {
  kGetErrorMessage = 2,
  kCreateEnv = 3,
  kDisableTelemetryEvents = 6,
  kCreateSession = 7,
  kRun = 9,
  kCreateSessionOptions = 10,
  kSetIntraOpNumThreads = 24,
  kSessionGetInputCount = 30,
  kSessionGetOutputCount = 31,
  kSessionGetInputTypeInfo = 33,
  kSessionGetInputName = 36,
  kSessionGetOutputName = 37,
  kCreateTensorWithDataAsOrtValue = 49,
  kGetTensorMutableData = 51,
  kCastTypeInfoToTensorInfo = 55,
  kGetTensorElementType = 60,
  kGetDimensionsCount = 61,
  kGetDimensions = 62,
  kGetTensorTypeAndShape = 65,
  kCreateCpuMemoryInfo = 69,
  kAllocatorFree = 76,
  kGetAllocatorWithDefaultOptions = 78,
  kReleaseStatus = 93,
  kReleaseSession = 95,
  kReleaseValue = 96,
  kReleaseTypeInfo = 98,
  kReleaseTensorTypeAndShapeInfo = 99,
  kReleaseSessionOptions = 100,
  kAddSessionConfigEntry = 130
};

class Runtime {
 public:
  // The process's one. It stays loaded, as its threads may outlive any context. Refuses if there is
  // none to be found.
  static const Runtime& get();

  // The arguments must have the function's own types; any handle is a void*. A failure is thrown
  // with the runtime's message.
  template <class... Arguments>
  void call(Ort function, Arguments... arguments) const {
    check(at<void*(Arguments...)>(function)(arguments...));
  }

  void release(Ort function, void* handle) const { at<void(void*)>(function)(handle); }

  void* environment() const { return environment_; }
  void* cpu_memory() const { return cpu_memory_; }

 private:
  using Function = void (*)();

  Runtime();
  void check(void* status) const;

  template <class Signature>
  Signature* at(Ort function) const {
    return reinterpret_cast<Signature*>(table_[static_cast<int>(function)]);
  }

  const Function* table_ = nullptr;
  void* environment_ = nullptr;
  void* cpu_memory_ = nullptr;
};

}  // namespace bokeh
