#include "calibrate/log/vocabulary.hpp"

namespace sortie::calibrate {

bool is_named_for_base(const ColumnName& name) {
  return name.has({"station", "base", "permanence", "caserne", "wache", "depot"});
}

bool is_named_for_hospital(const ColumnName& name) {
  return name.has({"hosp", "destin", "dest", "facility"});
}

bool is_named_for_detail(const ColumnName& name) {
  return name.has({"type", "reason", "area", "ground", "district", "zip", "city", "state"});
}

}  // namespace sortie::calibrate
