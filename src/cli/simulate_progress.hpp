#pragma once

#include "study/study.hpp"

namespace sortie::cli {

// One line of standard error, if that is a terminal. It is wiped at the end.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(const StudyProgress& progress);

 private:
  bool on_terminal_;
  bool shown_ = false;
  Deadline::Clock::time_point start_ = Deadline::Clock::now();
};

}  // namespace sortie::cli
