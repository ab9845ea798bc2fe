#include "support/system.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <system_error>

namespace bokeh::test {
namespace {

// Returns the whole command line, and how the program ended. `status` is from waitpid().
std::string describe_failure(const std::vector<std::string>& command, int status) {
  std::string message;
  for (const std::string& word : command) message += word + ' ';
  return message + (WIFSIGNALED(status)
                        ? "was killed by signal " + std::to_string(WTERMSIG(status))
                        : "exited with status " + std::to_string(WEXITSTATUS(status)));
}

}  // namespace

bool cpu_has_fma() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#elif defined(__aarch64__)
  return true;
#else
  return false;
#endif
}

std::filesystem::path in_project(const std::string& relative) {
  return std::filesystem::path(BOKEH_SOURCE_DIR) / relative;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "bokeh test XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view bytes) const {
  if (!(std::ofstream(path(name), std::ios::binary) << bytes << std::flush)) {
    throw std::runtime_error("cannot write " + path(name));
  }
  return path(name);
}

std::string output_of(std::vector<std::string> command) {
  const Scratch scratch;
  const std::string output = scratch.path("output");
  std::vector<char*> arguments(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);

  int status = 0;
  waitpid(child, &status, 0);
  if (status != 0) throw std::runtime_error(describe_failure(command, status));
  return read_file(output);
}

}  // namespace bokeh::test
