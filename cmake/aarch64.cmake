# Cross-compiles against the libraries in BUILD/root, and runs the tests under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)

set(libraries "${CMAKE_BINARY_DIR}/root/usr/lib/aarch64-linux-gnu")
set(CMAKE_FIND_ROOT_PATH "${CMAKE_BINARY_DIR}/root")
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu
  -E "LD_LIBRARY_PATH=${libraries}")
