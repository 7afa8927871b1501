#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "http/message.hpp"
#include "transport/bulletin.hpp"

namespace sortie::http {

// Counts responses, and words them and the service's tally for Prometheus.
class Metrics {
 public:
  // `route` is one of a fixed few, since each makes a time series.
  void count(std::string_view route, Status status);

  [[nodiscard]] Response page(const transport::Tally& tally, std::size_t waiting,
                              std::size_t connections) const;

 private:
  std::map<std::string, std::uint64_t> responses_;  // By their labels.
};

}  // namespace sortie::http
