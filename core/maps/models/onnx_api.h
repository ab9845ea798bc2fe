// The part of ONNX Runtime's C API that libbokeh calls.
//
// The runtime is loaded only when a model is, so that nothing has to link to it or install its
// headers. Its API is a table of function pointers that only ever grows at the end. This file
// declares each function's place in that table and its signature, with the API's enums as int.
// tests/find/onnx_api_check.cc compares all of it with the runtime's own header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>

// NOLINTBEGIN(readability-identifier-naming): the names are ONNX Runtime's
struct OrtAllocator;
struct OrtCustomHandleType;
struct OrtEnv;
struct OrtMemoryInfo;
struct OrtRunOptions;
struct OrtSession;
struct OrtSessionOptions;
struct OrtStatus;
struct OrtTensorTypeAndShapeInfo;
struct OrtThreadingOptions;
struct OrtTypeInfo;
struct OrtValue;

namespace bokeh::onnx {

// The oldest release that has all of the functions below is 1.14.
inline constexpr uint32_t kApiVersion = 14;

// Values of the API's enums.
inline constexpr int kLogOnlyFatal = 4;
inline constexpr int kNotImplemented = 9;
inline constexpr int kFloat32 = 1;
inline constexpr int kUint8 = 2;
inline constexpr int kFloat16 = 10;
inline constexpr int kDeviceAllocator = 0;
inline constexpr int kDefaultMemory = 0;

using Entry = void (*)();
using Status = OrtStatus*;  // null for success
using PathChar = std::filesystem::path::value_type;
using Thread = const OrtCustomHandleType*;
using StartThread = Thread (*)(void* options, void (*work)(void*), void* argument);
using JoinThread = void (*)(Thread);
using TensorInfo = OrtTensorTypeAndShapeInfo;

// What the library's only exported entry point, OrtGetApiBase(), returns.
struct ApiBase {
  const Entry* (*GetApi)(uint32_t version);
  const char* (*GetVersionString)();
};

// X(name, index in the table, signature)
#define BOKEH_ONNX_FUNCTIONS(X)                                                                   \
  X(GetErrorCode, 1, int(const OrtStatus*))                                                       \
  X(GetErrorMessage, 2, const char*(const OrtStatus*))                                            \
  X(DisableTelemetryEvents, 6, Status(const OrtEnv*))                                             \
  X(CreateSession, 7,                                                                             \
    Status(const OrtEnv*, const PathChar*, const OrtSessionOptions*, OrtSession**))               \
  X(Run, 9,                                                                                       \
    Status(OrtSession*, const OrtRunOptions*, const char* const*, const OrtValue* const*, size_t, \
           const char* const*, size_t, OrtValue**))                                               \
  X(CreateSessionOptions, 10, Status(OrtSessionOptions**))                                        \
  X(SetIntraOpNumThreads, 24, Status(OrtSessionOptions*, int))                                    \
  X(SessionGetInputCount, 30, Status(const OrtSession*, size_t*))                                 \
  X(SessionGetOutputCount, 31, Status(const OrtSession*, size_t*))                                \
  X(SessionGetInputTypeInfo, 33, Status(const OrtSession*, size_t, OrtTypeInfo**))                \
  X(SessionGetInputName, 36, Status(const OrtSession*, size_t, OrtAllocator*, char**))            \
  X(SessionGetOutputName, 37, Status(const OrtSession*, size_t, OrtAllocator*, char**))           \
  X(CreateTensorWithDataAsOrtValue, 49,                                                           \
    Status(const OrtMemoryInfo*, void*, size_t, const int64_t*, size_t, int, OrtValue**))         \
  X(GetTensorMutableData, 51, Status(OrtValue*, void**))                                          \
  X(CastTypeInfoToTensorInfo, 55, Status(const OrtTypeInfo*, const TensorInfo**))                 \
  X(GetTensorElementType, 60, Status(const TensorInfo*, int*))                                    \
  X(GetDimensionsCount, 61, Status(const TensorInfo*, size_t*))                                   \
  X(GetDimensions, 62, Status(const TensorInfo*, int64_t*, size_t))                               \
  X(GetTensorTypeAndShape, 65, Status(const OrtValue*, TensorInfo**))                             \
  X(CreateCpuMemoryInfo, 69, Status(int, int, OrtMemoryInfo**))                                   \
  X(AllocatorFree, 76, Status(OrtAllocator*, void*))                                              \
  X(GetAllocatorWithDefaultOptions, 78, Status(OrtAllocator**))                                   \
  X(ReleaseEnv, 92, void(OrtEnv*))                                                                \
  X(ReleaseStatus, 93, void(OrtStatus*))                                                          \
  X(ReleaseMemoryInfo, 94, void(OrtMemoryInfo*))                                                  \
  X(ReleaseSession, 95, void(OrtSession*))                                                        \
  X(ReleaseValue, 96, void(OrtValue*))                                                            \
  X(ReleaseTypeInfo, 98, void(OrtTypeInfo*))                                                      \
  X(ReleaseTensorTypeAndShapeInfo, 99, void(TensorInfo*))                                         \
  X(ReleaseSessionOptions, 100, void(OrtSessionOptions*))                                         \
  X(CreateEnvWithGlobalThreadPools, 119,                                                          \
    Status(int, const char*, const OrtThreadingOptions*, OrtEnv**))                               \
  X(DisablePerSessionThreads, 120, Status(OrtSessionOptions*))                                    \
  X(CreateThreadingOptions, 121, Status(OrtThreadingOptions**))                                   \
  X(ReleaseThreadingOptions, 122, void(OrtThreadingOptions*))                                     \
  X(AddSessionConfigEntry, 130, Status(OrtSessionOptions*, const char*, const char*))             \
  X(SetGlobalIntraOpNumThreads, 147, Status(OrtThreadingOptions*, int))                           \
  X(SetGlobalInterOpNumThreads, 148, Status(OrtThreadingOptions*, int))                           \
  X(SetGlobalSpinControl, 149, Status(OrtThreadingOptions*, int))                                 \
  X(SetGlobalCustomCreateThreadFn, 199, Status(OrtThreadingOptions*, StartThread))                \
  X(SetGlobalCustomThreadCreationOptions, 200, Status(OrtThreadingOptions*, void*))               \
  X(SetGlobalCustomJoinThreadFn, 201, Status(OrtThreadingOptions*, JoinThread))

// The functions above, with their types.
struct Api {
  const char* version = "";  // of the runtime, such as "1.24.2"
#define BOKEH_ONNX_MEMBER(name, index, ...) std::add_pointer_t<__VA_ARGS__> name = nullptr;
  BOKEH_ONNX_FUNCTIONS(BOKEH_ONNX_MEMBER)
#undef BOKEH_ONNX_MEMBER
};
// NOLINTEND(readability-identifier-naming)

// Finds and loads the runtime's library on the first call, and leaves it loaded. Throws an Error
// that names the remedy if there is none, or if it is too old.
const Api& api();

// Whether a message from the runtime or from the system's loader says that memory ran out.
bool is_about_memory(std::string_view message);

}  // namespace bokeh::onnx
