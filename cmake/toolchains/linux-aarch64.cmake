set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
# The notes say that an ABI changed in GCC 10, which is nothing to a static program.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
find_program(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64)
