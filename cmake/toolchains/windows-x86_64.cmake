set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
# Only the POSIX variant of GCC 12 has std::thread.
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
