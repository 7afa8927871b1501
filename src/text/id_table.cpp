#include "text/id_table.hpp"

#include <fmt/format.h>

#include "text/text.hpp"

namespace sortie {

bool IdTable::add(const std::string& id) {
  const auto [loose, is_new] = loose_positions_.emplace(keyword_form(id), ids_.size());
  if (!is_new) loose->second.reset();
  ids_.push_back(id);
  return positions_.emplace(id, ids_.size() - 1).second;
}

std::optional<std::size_t> IdTable::find(std::string_view id) const {
  const auto found = positions_.find(id);
  if (found == positions_.end()) return std::nullopt;
  return found->second;
}

std::optional<std::size_t> IdTable::match(std::string_view id) const {
  if (const std::optional<std::size_t> exact = find(id)) return exact;
  const auto loose = loose_positions_.find(keyword_form(id));
  return loose == loose_positions_.end() ? std::nullopt : loose->second;
}

std::string IdTable::unknown(std::string_view id) const {
  constexpr std::size_t kMostHints = 20;
  return fmt::format("unknown {} {}. {}", noun_, in_quotes(id),
                     ++hints_given_ > kMostHints ? "Use one that is listed" : name_hint(id, ids_));
}

std::size_t IdTable::resolve(const Field& reference) const {
  const std::string id = reference.id();
  const std::optional<std::size_t> position = match(id);
  if (!position) reference.fail(unknown(id));
  return *position;
}

}  // namespace sortie
