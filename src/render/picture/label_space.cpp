#include "render/picture/label_space.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace sortie::render {
namespace {

constexpr double kCellSize = 2;
constexpr std::uint8_t kLabelWeight = 250;

std::size_t cell_at(double position, double limit) {
  return static_cast<std::size_t>(std::round(std::clamp(position, 0.0, limit) / kCellSize));
}

}  // namespace

Caption::Caption(std::string_view whole) {
  constexpr double kMostEms = 9;
  for (const char letter : whole) {
    const auto byte = static_cast<unsigned char>(letter);
    if ((byte & 0xC0U) != 0x80) {
      if (ems > kMostEms) {
        text += "…";
        ems += 1;
        return;
      }
      // From three bytes on, UTF-8 is mostly the wide scripts.
      const bool is_wide = byte >= 0xE0 || letter == 'M' || letter == 'W' || letter == 'm';
      ems += is_wide ? 1 : 0.66;
      if (letter == ' ' || letter == '.' || letter == 'i') ems -= 0.3;
    }
    text += letter;
  }
}

LabelSpace::LabelSpace(double width, double height)
    : width_(width),
      height_(height),
      columns_(cell_at(width, width)),
      weights_(columns_ * cell_at(height, height)) {}

void LabelSpace::occupy(const Box& box, std::uint8_t weight) {
  const Cells cells = cells_of(box);
  for (std::size_t row = cells.top; row < cells.bottom; ++row) {
    for (std::size_t column = cells.left; column < cells.right; ++column) {
      std::uint8_t& cell = weights_[row * columns_ + column];
      cell = std::max(cell, weight);
    }
  }
}

std::optional<Box> LabelSpace::place(const Pixel& subject, double gap, Box label, bool must_show) {
  static constexpr std::array<Pixel, 8> kSides{
      {{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}};
  constexpr double kStep = 14;
  constexpr double kClutterPerStep = 25;
  std::optional<Box> best;
  double least = must_show ? std::numeric_limits<double>::infinity() : 1;
  for (int step = 0; step <= (must_show ? 4 : 0); ++step) {
    for (const Pixel& side : kSides) {
      const double reach = (gap + step * kStep) * (side.x * side.y == 0 ? 1 : 0.8);
      label.centre = {subject.x + side.x * (reach + label.width / 2),
                      subject.y + side.y * (reach + label.height / 2)};
      if (const double cost = clutter(label) + step * kClutterPerStep; cost < least) {
        least = cost;
        best = label;
      }
    }
  }
  if (best) occupy(*best, kLabelWeight);
  return best;
}

LabelSpace::Cells LabelSpace::cells_of(const Box& box) const {
  return {cell_at(box.centre.x - box.width / 2, width_),
          cell_at(box.centre.x + box.width / 2, width_),
          cell_at(box.centre.y - box.height / 2, height_),
          cell_at(box.centre.y + box.height / 2, height_)};
}

double LabelSpace::clutter(const Box& box) const {
  if (std::abs(2 * box.centre.x - width_) + box.width > width_ ||
      std::abs(2 * box.centre.y - height_) + box.height > height_) {
    return std::numeric_limits<double>::infinity();
  }
  const Cells cells = cells_of(box);
  double sum = 0;
  for (std::size_t row = cells.top; row < cells.bottom; ++row) {
    for (std::size_t column = cells.left; column < cells.right; ++column) {
      sum += weights_[row * columns_ + column];
    }
  }
  return sum;
}

}  // namespace sortie::render
