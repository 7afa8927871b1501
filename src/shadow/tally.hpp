#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "shadow/stake.hpp"

namespace sortie::shadow {

enum class OrderKind : std::uint8_t {
  kDispatch,
  kHold,
  kDiversion,
  kSwap,
  kStation,
  kMoveUp,
  kHome,
  kBreak,
};
inline constexpr std::size_t kOrderKinds = 8;

// Why the states do not show what was done.
enum class Doubt : std::uint8_t {
  kCallGone,
  kNotAsked,
  kSentToCall,
  kUnitGone,
  kWithdrawn,
  kGap,
  kLogEnds,
};
inline constexpr std::size_t kDoubts = 7;

// What a piece of advice was about.
struct Subject {
  OrderKind kind = OrderKind::kDispatch;
  std::string call_type;  // Empty unless it is a call.
};

struct Counts {
  std::size_t followed = 0;
  std::size_t otherwise = 0;
  std::size_t unknown = 0;
  double weighted_minutes = 0;  // Of the stakes that are kCostlier.
  double minutes_later = 0;     // Of those that are kLater.

  [[nodiscard]] std::size_t judged() const { return followed + otherwise; }
  [[nodiscard]] std::size_t advised() const { return judged() + unknown; }
};

struct Disagreement {
  Subject subject;
  Timestamp time;
  std::string log;
  std::size_t line = 0;
  std::string advised;
  std::string reason;
  std::string done;
  Stake stake;
};

// All that is kept of the logs. Its size does not depend on their length.
class Tally {
 public:
  struct StakeTotal {
    std::size_t count = 0;
    double minutes = 0;
  };

  explicit Tally(std::size_t most_listed) : most_listed_(most_listed) {}

  void add_followed(const Subject& subject);
  void add_unknown(const Subject& subject, Doubt doubt);
  void add_otherwise(const Subject& subject, const Advice& advice, std::string advised,
                     std::string done, Stake stake);

  Counts all;
  std::array<Counts, kOrderKinds> by_kind{};
  std::map<std::string, Counts> by_call_type;
  std::array<std::size_t, kDoubts> doubts{};
  std::array<StakeTotal, Stake::kKinds> stakes{};
  std::vector<Disagreement> largest;  // Those that clearly cost something, the dearest first.
  std::size_t repeats = 0;            // Orders that took the place of one not yet acted on.

 private:
  std::vector<Counts*> rows_of(const Subject& subject);

  std::size_t most_listed_;
};

}  // namespace sortie::shadow
