#pragma once

#include <string_view>

#include "http/message.hpp"
#include "transport/bulletin.hpp"

namespace sortie::http {

// The page at / and all that it fetches under /board/. One thread asks it, and that thread does
// nothing else, so it may take its time and keep what it has made without a lock.
class BoardRoutes {
 public:
  explicit BoardRoutes(const transport::Bulletin& bulletin) : bulletin_(bulletin) {}

  Response get(std::string_view path, std::string_view query);

 private:
  const transport::Bulletin& bulletin_;
};

}  // namespace sortie::http
