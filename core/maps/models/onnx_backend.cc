// Wraps ONNX Runtime's C API as a Network: its errors, its thread pool, its sessions and tensors.
#include "maps/models/onnx_backend.h"

#include <algorithm>
#include <array>
#include <iostream>
#include <mutex>
#include <thread>

#include "base/float_mode.h"
#include "base/platform.h"
#include "base/scheduler.h"
#include "maps/models/onnx_api.h"

namespace bokeh {
namespace {

using onnx::api;

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

// Throws the appropriate exception if one of the runtime's functions has failed. The runtime has no
// error code for a lack of memory or for a file that is too new, so those are recognised by the
// text of the message.
void check(onnx::Status result) {
  if (result == nullptr) return;
  const Owned<OrtStatus> status(result, api().ReleaseStatus);
  const std::string whole = api().GetErrorMessage(status.get());
  constexpr size_t kLongest = 400;
  const std::string message = whole.substr(0, std::min(whole.find('\n'), kLongest));
  if (onnx::is_about_memory(whole)) throw std::bad_alloc();

  constexpr std::array kSignsOfTooNew = {"Unsupported model IR version", "is under development",
                                         "official support for domain"};
  const auto says = [&](const char* words) { return whole.find(words) != std::string::npos; };
  const bool is_too_new = std::ranges::any_of(kSignsOfTooNew, says);
  if (is_too_new || api().GetErrorCode(status.get()) == onnx::kNotImplemented) {
    refuse(is_too_new ? "it is too new for" : "it has an operator that is missing from",
           " ONNX Runtime ", api().version,
           ". Set BOKEH_ONNXRUNTIME to a later release's library, or export the model for an "
           "older opset. The runtime says: ",
           message);
  }
  throw UnsuitableModel(message);
}

// Calls a function of the runtime whose last argument receives a new object.
template <class Object, class Create, class... Arguments>
Owned<Object> create(void (*release)(Object*), Create function, Arguments... arguments) {
  Object* object = nullptr;
  check(function(arguments..., &object));
  return {object, release};
}

// For its lifetime, drops what C++ code writes to std::cerr. Debian's build of the runtime
// registers ONNX's operators twice, and writes a harmless "Schema error" line there for each one.
// FFmpeg's log goes through C's stderr, and is not affected.
class MutedErrorStream {
 public:
  MutedErrorStream() : saved_(std::cerr.rdbuf(sink())) {}
  MutedErrorStream(const MutedErrorStream&) = delete;
  MutedErrorStream& operator=(const MutedErrorStream&) = delete;
  ~MutedErrorStream() { std::cerr.rdbuf(saved_); }

 private:
  // Static, because another thread may still be writing to it when the stream is restored.
  static std::streambuf* sink() {
    static struct : std::streambuf {
      int_type overflow(int_type character) override { return traits_type::not_eof(character); }
    } buffer;
    return &buffer;
  }

  std::streambuf* saved_;
};

// The runtime's process-wide state, which includes the pool of threads.
class Environment {
 public:
  explicit Environment(int threads) {
    const auto options = create(api().ReleaseThreadingOptions, api().CreateThreadingOptions);
    check(api().SetGlobalIntraOpNumThreads(options.get(), threads));
    check(api().SetGlobalInterOpNumThreads(options.get(), 1));
    // Idle threads would otherwise spin on the cores that the blur needs next.
    check(api().SetGlobalSpinControl(options.get(), 0));
    check(api().SetGlobalCustomCreateThreadFn(options.get(), start_thread));
    check(api().SetGlobalCustomThreadCreationOptions(options.get(), this));
    check(api().SetGlobalCustomJoinThreadFn(options.get(), join_thread));
    handle_ = create(api().ReleaseEnv, api().CreateEnvWithGlobalThreadPools, onnx::kLogOnlyFatal,
                     "bokeh", options.get());
    if (lacks_a_thread_) throw std::bad_alloc();
    check(api().DisableTelemetryEvents(handle_.get()));
  }

  const OrtEnv* handle() const { return handle_.get(); }

 private:
  // The runtime hangs if one of its threads cannot be started. So this always returns a handle, and
  // leaves the failure for the constructor to report.
  static onnx::Thread start_thread(void* environment, void (*work)(void*), void* argument) {
    try {
      return reinterpret_cast<onnx::Thread>(new std::thread([=] {
        const FloatMode mode;  // as on the calling thread, which shares the work
        work(argument);
      }));
    } catch (const std::exception&) {
      static_cast<Environment*>(environment)->lacks_a_thread_ = true;
      return no_thread();
    }
  }

  static void join_thread(onnx::Thread handle) {
    if (handle == no_thread()) return;
    const std::unique_ptr<std::thread> thread(
        reinterpret_cast<std::thread*>(const_cast<OrtCustomHandleType*>(handle)));
    thread->join();
  }

  static onnx::Thread no_thread() {
    static const char marker = 0;
    return reinterpret_cast<onnx::Thread>(&marker);
  }

  bool lacks_a_thread_ = false;
  Owned<OrtEnv> handle_{nullptr, nullptr};
};

// ONNX's number for each ElementType.
constexpr std::array kTypeNumbers = {onnx::kFloat32, onnx::kFloat16, onnx::kUint8};

// Returns a tensor with the type and dimensions of `info`, and no bytes. `name` is for messages.
Tensor empty_tensor_like(const onnx::TensorInfo* info, const std::string& name) {
  int number = 0;
  if (info != nullptr) check(api().GetTensorElementType(info, &number));
  const auto* type = std::ranges::find(kTypeNumbers, number);
  if (type == kTypeNumbers.end())
    throw UnsuitableModel("'", name, "' is not a tensor of 32-bit floats, half floats or bytes");
  size_t axes = 0;
  check(api().GetDimensionsCount(info, &axes));
  Tensor tensor = {static_cast<ElementType>(type - kTypeNumbers.begin()), Dimensions(axes), {}};
  check(api().GetDimensions(info, tensor.dimensions.data(), axes));
  return tensor;
}

// Copies one of the runtime's output values into a Tensor. `name` is for messages.
Tensor copy_of(OrtValue* value, const std::string& name) {
  const auto info = create(api().ReleaseTensorTypeAndShapeInfo, api().GetTensorTypeAndShape, value);
  Tensor tensor = empty_tensor_like(info.get(), name);
  void* data = nullptr;
  check(api().GetTensorMutableData(value, &data));
  const auto* bytes = static_cast<const std::byte*>(data);
  tensor.bytes.assign(bytes, bytes + element_count(tensor.dimensions) * element_size(tensor.type));
  return tensor;
}

// A Network that is one ONNX Runtime session. It keeps the shared Environment alive.
class OnnxNetwork final : public Network {
 public:
  OnnxNetwork(std::shared_ptr<const Environment> environment, const std::string& path, int threads)
      : environment_(std::move(environment)), session_(open_session(path, threads)) {
    output_names_ = names(api().SessionGetOutputCount, api().SessionGetOutputName);
    for (const std::string& name : names(api().SessionGetInputCount, api().SessionGetInputName)) {
      const auto type = create(api().ReleaseTypeInfo, api().SessionGetInputTypeInfo, session_.get(),
                               inputs_.size());
      const onnx::TensorInfo* info = nullptr;
      check(api().CastTypeInfoToTensorInfo(type.get(), &info));
      const Tensor like = empty_tensor_like(info, name);
      inputs_.push_back({name, like.type, like.dimensions});
    }
  }

  const std::vector<Input>& inputs() const override { return inputs_; }
  const std::vector<std::string>& output_names() const override { return output_names_; }

  std::vector<Tensor> run(std::span<const Tensor* const> inputs,
                          std::span<const std::string> wanted) const override {
    std::vector<Owned<OrtValue>> owned;
    owned.reserve(inputs.size() + wanted.size());
    std::vector<const char*> input_names(inputs.size());
    std::vector<const OrtValue*> input_values(inputs.size());
    for (size_t i = 0; i < inputs.size(); ++i) {
      input_names[i] = inputs_[i].name.c_str();
      input_values[i] = owned.emplace_back(view_of(*inputs[i])).get();
    }
    std::vector<const char*> wanted_names(wanted.size());
    for (size_t i = 0; i < wanted.size(); ++i) wanted_names[i] = wanted[i].c_str();

    std::vector<OrtValue*> values(wanted.size());
    check(api().Run(session_.get(), nullptr, input_names.data(), input_values.data(), inputs.size(),
                    wanted_names.data(), wanted.size(), values.data()));
    for (OrtValue* value : values) owned.emplace_back(value, api().ReleaseValue);
    std::vector<Tensor> outputs(wanted.size());
    for (size_t i = 0; i < wanted.size(); ++i) outputs[i] = copy_of(values[i], wanted[i]);
    return outputs;
  }

 private:
  // Opens a session on the process-wide thread pool. If there is no such pool, the session gets its
  // own pool of `threads` threads.
  Owned<OrtSession> open_session(const std::string& path, int threads) const {
    const auto open = [&](const auto& choose_threads) {
      const auto options = create(api().ReleaseSessionOptions, api().CreateSessionOptions);
      choose_threads(options.get());
      return create(api().ReleaseSession, api().CreateSession, environment_->handle(),
                    path_of(path).c_str(), options.get());
    };
    try {
      return open([](OrtSessionOptions* own) { check(api().DisablePerSessionThreads(own)); });
    } catch (const UnsuitableModel& failure) {
      // A process has only one environment. If the host program uses the runtime too, it may have
      // made that environment without a shared pool.
      if (std::string_view(failure.what()).find("CreateEnvWithGlobalThreadPools") ==
          std::string_view::npos)
        throw;
    }
    return open([&](OrtSessionOptions* own) {
      check(api().SetIntraOpNumThreads(own, threads));
      check(api().AddSessionConfigEntry(own, "session.intra_op.allow_spinning", "0"));
    });
  }

  // Returns the names of the session's inputs or of its outputs, depending on which pair of the
  // runtime's functions is passed.
  std::vector<std::string> names(decltype(onnx::Api::SessionGetInputCount) get_count,
                                 decltype(onnx::Api::SessionGetInputName) get_name) const {
    OrtAllocator* allocator = nullptr;
    check(api().GetAllocatorWithDefaultOptions(&allocator));
    size_t count = 0;
    check(get_count(session_.get(), &count));
    std::vector<std::string> all(count);
    for (size_t i = 0; i < count; ++i) {
      char* name = nullptr;
      check(get_name(session_.get(), i, allocator, &name));
      all[i] = name;
      check(api().AllocatorFree(allocator, name));
    }
    return all;
  }

  // Wraps the tensor's bytes without copying them. The runtime does not write to its inputs.
  Owned<OrtValue> view_of(const Tensor& tensor) const {
    return create(api().ReleaseValue, api().CreateTensorWithDataAsOrtValue, cpu_memory_.get(),
                  const_cast<std::byte*>(tensor.bytes.data()), tensor.bytes.size(),
                  tensor.dimensions.data(), tensor.dimensions.size(),
                  kTypeNumbers[static_cast<size_t>(tensor.type)]);
  }

  std::shared_ptr<const Environment> environment_;
  Owned<OrtSession> session_;
  Owned<OrtMemoryInfo> cpu_memory_ = create(api().ReleaseMemoryInfo, api().CreateCpuMemoryInfo,
                                            onnx::kDeviceAllocator, onnx::kDefaultMemory);
  std::vector<Input> inputs_;
  std::vector<std::string> output_names_;
};

}  // namespace

std::unique_ptr<Network> open_onnx_network(const std::string& path, int threads) {
  static std::mutex mutex;
  static std::weak_ptr<const Environment> current;
  const std::scoped_lock lock(mutex);
  const MutedErrorStream muted;
  threads = threads > 0 ? std::min(threads, core_count()) : core_count();
  std::shared_ptr<const Environment> environment = current.lock();
  if (!environment) current = environment = std::make_shared<const Environment>(threads);
  return std::make_unique<OnnxNetwork>(std::move(environment), path, threads);
}

}  // namespace bokeh
