sortie_add_module(calibrate PUBLIC sortie_formats PRIVATE Eigen3::Eigen fmt::fmt-header-only)
sortie_optimise_for_size(sortie_calibrate EXCEPT
  calibration.cpp durations.cpp factors.cpp graph.cpp logged_time.cpp rates.cpp smoothing.cpp
  zoning.cpp log/call_log.cpp log/logged_units.cpp duty/unit_history.cpp)
