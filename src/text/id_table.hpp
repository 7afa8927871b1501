#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "text/field.hpp"

namespace sortie {

// The ids of one list, for turning references into positions.
class IdTable {
 public:
  // The noun, such as "station", is for messages.
  explicit IdTable(std::string_view noun) : noun_(noun) {}

  template <typename Items>
  IdTable(std::string_view noun, const Items& items) : noun_(noun) {
    for (const auto& item : items) {
      if constexpr (requires { item.id; }) {
        add(item.id);
      } else {
        add(item);
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return ids_.size(); }

  // Gives the id the next position. A repeated one keeps its first, and false is returned.
  bool add(const std::string& id);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view id) const;

  // The same, or else the one id that differs only as keywords may, such as in letter case.
  [[nodiscard]] std::optional<std::size_t> match(std::string_view id) const;

  // What to say of an id that is not here. The first few are told the nearest that is, since the
  // search for thousands would outlast a deadline.
  [[nodiscard]] std::string unknown(std::string_view id) const;

  // The position of the id that a field names.
  [[nodiscard]] std::size_t resolve(const Field& reference) const;

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::string_view noun_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, std::size_t, Hash, std::equal_to<>> positions_;
  // By keyword form; empty where several ids share one.
  std::unordered_map<std::string, std::optional<std::size_t>> loose_positions_;
  mutable std::size_t hints_given_ = 0;
};

}  // namespace sortie
