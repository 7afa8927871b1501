#pragma once

// The elementary functions that a decision depends on. Those of the C library differ in the last
// bit between platforms, and in glibc even between processors, which is enough to send the simplex
// down another path. These use only operations that IEEE 754 defines exactly, so they give the same
// bits everywhere. Each is within a few units in the last place of the true value.
namespace sortie::elementary {

[[gnu::const]] double exp(double x);

// For a positive, normal x.
[[gnu::const]] double log(double x);

struct Direction {
  double cos = 1;
  double sin = 0;
};
[[gnu::const]] Direction direction(double degrees);

// In radians, for finite arguments.
[[gnu::const]] double atan2(double y, double x);
[[gnu::const]] double asin(double x);

}  // namespace sortie::elementary
