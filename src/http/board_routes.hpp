#pragma once

#include <string>
#include <string_view>

#include "http/message.hpp"
#include "transport/bulletin.hpp"

namespace sortie::http {

// A member that a simulation adds to the decisions which it posts: how fast its clock runs.
inline constexpr std::string_view kClockSpeed = "clock_speed";

// The page at / and all that it fetches under /board/. One thread asks it, and that thread does
// nothing else, so it may take its time and keep what it has made without a lock.
class BoardRoutes {
 public:
  explicit BoardRoutes(const transport::Bulletin& bulletin);

  Response get(std::string_view path, std::string_view query);

 private:
  // A document is made once, however many screens show it.
  struct Document {
    std::size_t edition = 0;
    std::string json = "null";
  };

  void refresh(const transport::Latest& latest);
  [[nodiscard]] std::string news(const transport::Latest& latest, std::string_view query) const;

  const transport::Bulletin& bulletin_;
  std::string run_;  // Tells this process from one that had its address before.
  std::shared_ptr<const System> system_;
  std::shared_ptr<const transport::Advice> advice_;
  Document ground_;
  Document view_;
};

}  // namespace sortie::http
