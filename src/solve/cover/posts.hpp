#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "model/order.hpp"

namespace sortie::cover {

using PostIndex = Index<struct PostTag>;

// Somewhere that a unit of one type may be found available.
struct Post {
  enum class Kind : std::uint8_t {
    kIdle,     // An available unit. It drives to its goal, and returns there after each job.
    kBusy,     // A busy unit, at the place where it will come free.
    kStation,  // A station, for the units that are busy now and may be sent there.
  };

  Kind kind = Kind::kIdle;
  UnitTypeIndex type;
  Location start;
  std::optional<Location> goal;  // A station. Without one it stays at its start.
  Seconds trip;                  // Until it reaches its goal.
  Seconds release;               // If busy, the mean time until it comes free.
  // An idle post has its crew from the one time until the other.
  Seconds begins{};
  Seconds ends = Seconds::infinite();
  // For a crew whose shift ends within sight.
  struct Homecoming {
    Location home;
    Seconds leaves;  // From its goal.
    Seconds shift_end;
  };
  std::optional<Homecoming> homecoming{};
  // It stands for a unit as that is now, or as one alternative leaves it, or for neither.
  std::optional<UnitIndex> unit;
  std::optional<std::size_t> alternative;

  [[nodiscard]] bool has_arrived(Seconds time) const { return goal && time >= trip; }
  [[nodiscard]] Location position(Seconds time) const;
  [[nodiscard]] bool moves_between(Seconds from, Seconds to) const {
    return (goal && !has_arrived(from)) ||
           (homecoming && homecoming->leaves < to && from < homecoming->shift_end);
  }
};

// The posts that any of the alternatives needs. None of those is a QueueOrder.
IndexedVector<PostIndex, Post> list_posts(const System& system, const State& state,
                                          std::span<const Order> alternatives);

// Whether a post exists once one of the alternatives has been carried out.
bool exists_under(const Post& post, std::span<const Order> alternatives, std::size_t chosen);

}  // namespace sortie::cover
