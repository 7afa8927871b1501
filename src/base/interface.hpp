#pragma once

namespace sortie {

// The base of every class with virtual functions: it is deleted through a pointer, and never
// copied.
class Interface {
 public:
  Interface() = default;
  virtual ~Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
};

}  // namespace sortie
