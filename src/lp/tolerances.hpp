#pragma once

#include <algorithm>

// The numerical limits of the sparse simplex. All apply to the scaled program.
namespace sortie::lp::tolerance {

// A computed entry smaller than this is rounding error, and is dropped.
inline constexpr double kZero = 1e-14;

// How far a value may lie outside its bounds, and the most that this is ever loosened to.
inline constexpr double kPrimal = 1e-7;
inline constexpr double kLoosestPrimal = 1e-5;

// How far the dual ratio test lets a reduced cost take the wrong sign.
inline constexpr double kDual = 1e-7;

// How far a reduced cost may have the wrong sign at an optimum. This is tighter than kDual because
// a tiny reduced cost on a long edge can still move the objective.
inline constexpr double kOptimality = 1e-9;

// A sum smaller than this share of its terms' magnitudes is not told from zero.
inline constexpr double kCancellation = 1e-12;

// The same, for a sum that is to prove a program infeasible or unbounded.
inline constexpr double kProof = 1e-9;

// The ratio tests ignore entries below kPivot, and take one below kSafePivot only as a last resort.
inline constexpr double kPivot = 1e-9;
inline constexpr double kSafePivot = 1e-6;

// Rounding errors grow with the vector that they are in, and so do these two limits.
constexpr double least_pivot(double norm) { return std::max(kPivot, kCancellation * norm); }
constexpr double safe_pivot(double norm) { return std::max(kSafePivot, kProof * norm); }

// The pivot is computed by row and by column. A larger relative difference calls for fresh factors.
inline constexpr double kPivotAgreement = 1e-7;

// So does a larger residual in the equations for the values or the duals.
inline constexpr double kResidual = 1e-9;

// An LU pivot is at least this share of the largest entry in its column: at first, and at most.
inline constexpr double kMarkowitz = 0.1;
inline constexpr double kStrictestMarkowitz = 0.9;

// A column with nothing larger left during elimination depends on the others.
inline constexpr double kSingular = 1e-11;

// The relative size of the perturbations that break ties at degenerate vertices.
inline constexpr double kPerturbation = 4e-6;

}  // namespace sortie::lp::tolerance
