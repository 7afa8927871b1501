#include "text/packed_file.hpp"

#include <stdexcept>

#include "text/inflate.hpp"

namespace sortie {

std::string PackedFile::content() const {
  std::string plain;
  if (!inflate_bare(deflated, size, plain)) {
    throw std::logic_error("the program's copy of " + std::string(name) + " is damaged");
  }
  return plain;
}

}  // namespace sortie
