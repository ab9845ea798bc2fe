// A non-owning reference to a callable.
#pragma once

#include <concepts>
#include <utility>

namespace bokeh {

template <class Signature>
class FunctionRef;

// A reference to a lambda, for use as a parameter. Unlike std::function it never allocates, and it
// must not outlive the call that it was passed to.
template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <std::invocable<Arguments...> Function>
  FunctionRef(const Function& function)  // NOLINT(google-explicit-constructor): stands for a lambda
      : function_(&function), call_([](const void* own, Arguments... arguments) -> Result {
          return (*static_cast<const Function*>(own))(std::forward<Arguments>(arguments)...);
        }) {}

  Result operator()(Arguments... arguments) const {
    return call_(function_, std::forward<Arguments>(arguments)...);
  }

 private:
  const void* function_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace bokeh
