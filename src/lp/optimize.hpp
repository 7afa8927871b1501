#pragma once

#include "base/deadline.hpp"
#include "lp/status.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// Solves the workspace's program from its present basis. The dual method finds a feasible basis and
// the primal method an optimal one, each undoing the other's shifts, until neither has anything to
// do.
Status optimize(Workspace& work, const Deadline& deadline);

}  // namespace sortie::lp
