#include "solve/cover/posts.hpp"

#include "model/job.hpp"

namespace sortie::cover {
namespace {

Post post_of(const System& system, const State& state, const Unit& unit) {
  if (unit.is_busy()) {
    const Release release = expected_release(system, state, unit);
    return {.kind = Post::Kind::kBusy,
            .type = unit.type,
            .start = release.place,
            .release = release.time - state.now};
  }
  Post post{.type = unit.type, .start = unit.position};
  if (unit.has_station()) {
    post.goal = system.stations[unit.station].location;
    post.trip = system.travel.expected(unit.position, *post.goal, state.now);
  }
  return post;
}

}  // namespace

Location Post::position(Seconds time) const {
  if (!goal) return start;
  return time >= trip ? *goal : Travel::position(start, *goal, time / trip);
}

IndexedVector<PostIndex, Post> list_posts(const System& system, const State& state,
                                          std::span<const Order> alternatives) {
  IndexedVector<PostIndex, Post> posts;
  for (std::size_t a = 0; a < alternatives.size(); ++a) {
    posts.add(post_of(system, state, unit_after(system, state, alternatives[a])));
    posts.back().alternative = a;
  }
  for (const UnitIndex unit : state.units.indices()) {
    posts.add(post_of(system, state, state.units[unit]));
    posts.back().unit = unit;
  }
  IndexedVector<UnitTypeIndex, bool> any_busy(system.unit_types.size(), false);
  for (const Post& post : posts) {
    if (post.kind == Post::Kind::kBusy) any_busy[post.type] = true;
  }
  for (const UnitTypeIndex type : any_busy.indices()) {
    if (!any_busy[type]) continue;
    for (const Station& station : system.stations) {
      if (station.capacity == 0U) continue;
      posts.add({Post::Kind::kStation, type, station.location, station.location});
    }
  }
  return posts;
}

bool exists_under(const Post& post, std::span<const Order> alternatives, std::size_t chosen) {
  return post.alternative ? post.alternative == chosen : post.unit != unit_of(alternatives[chosen]);
}

}  // namespace sortie::cover
