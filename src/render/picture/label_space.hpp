#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sortie::render {

// A position in a drawing, from its top left.
struct Pixel {
  double x = 0;
  double y = 0;

  [[nodiscard]] double distance_to(const Pixel& other) const {
    return std::sqrt((other.x - x) * (other.x - x) + (other.y - y) * (other.y - y));
  }
  // The point so far along the line to another, which must differ from this one.
  [[nodiscard]] Pixel towards(const Pixel& other, double distance) const {
    const double share = distance / distance_to(other);
    return {x + (other.x - x) * share, y + (other.y - y) * share};
  }
};

struct Box {
  Pixel centre;
  double width = 0;
  double height = 0;
};

// Text cut to a length that suits a map, and about how wide it is in units of its font size.
struct Caption {
  std::string text;
  double ems = 0;

  explicit Caption(std::string_view whole);
};

// Keeps track of what is drawn where, so that labels can go where nothing else is.
class LabelSpace {
 public:
  LabelSpace(double width, double height);

  // A label would rather cover ten things of weight 1 than one of weight 10.
  void occupy(const Box& box, std::uint8_t weight);

  // Finds and takes a clear place for a label, `gap` from the middle of its subject. One that must
  // be shown may go farther off, and covers as little as it can.
  std::optional<Box> place(const Pixel& subject, double gap, Box label, bool must_show);

 private:
  struct Cells {
    std::size_t left, right, top, bottom;  // The ends are excluded.
  };

  [[nodiscard]] Cells cells_of(const Box& box) const;
  [[nodiscard]] double clutter(const Box& box) const;

  double width_;
  double height_;
  std::size_t columns_;
  std::vector<std::uint8_t> weights_;
};

}  // namespace sortie::render
