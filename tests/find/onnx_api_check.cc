// Holds maps/models/onnx_api.h to ONNX Runtime's own header. All of it is checked by compiling this
// file.
#include <onnxruntime_c_api.h>

#include <type_traits>

#include "maps/models/onnx_api.h"

namespace bokeh::onnx {
namespace {

// A type with each of the runtime's enums replaced by int, as onnx_api.h declares them.
template <class Type>
struct WithInts {
  using Result = std::conditional_t<std::is_enum_v<Type>, int, Type>;
  static_assert(!std::is_enum_v<Type> ||
                sizeof(std::conditional_t<std::is_enum_v<Type>, Type, int>) == sizeof(int));
};

template <class Type>
requires std::is_enum_v<Type>
struct WithInts<Type*> {
  using Result = typename WithInts<Type>::Result*;
};

template <class Return, class... Arguments>
auto with_ints(Return (*)(Arguments...)) ->
    typename WithInts<Return>::Result (*)(typename WithInts<Arguments>::Result...);

#define BOKEH_CHECK_FUNCTION(name, index, ...)                      \
  static_assert(offsetof(OrtApi, name) == (index) * sizeof(Entry)); \
  static_assert(std::is_same_v<decltype(with_ints(OrtApi{}.name)), decltype(Api::name)>);
BOKEH_ONNX_FUNCTIONS(BOKEH_CHECK_FUNCTION)

static_assert(offsetof(OrtApiBase, GetApi) == offsetof(ApiBase, GetApi));
static_assert(offsetof(OrtApiBase, GetVersionString) == offsetof(ApiBase, GetVersionString));
static_assert(kApiVersion <= ORT_API_VERSION);
static_assert(kLogOnlyFatal == ORT_LOGGING_LEVEL_FATAL);
static_assert(kNotImplemented == ORT_NOT_IMPLEMENTED);
static_assert(kFloat32 == ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT);
static_assert(kUint8 == ONNX_TENSOR_ELEMENT_DATA_TYPE_UINT8);
static_assert(kFloat16 == ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT16);
static_assert(kDeviceAllocator == OrtDeviceAllocator);
static_assert(kDefaultMemory == OrtMemTypeDefault);

}  // namespace
}  // namespace bokeh::onnx
