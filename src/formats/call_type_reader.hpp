#pragma once

#include <utility>
#include <vector>

#include "formats/record_reader.hpp"
#include "model/system.hpp"

namespace sortie::formats {

// Adds the records of a system's `call_types` to it, once its unit types and hospitals are read.
class CallTypeReader : RecordReader {
 public:
  CallTypeReader(System& system, IdTable& call_types, const IdTable& unit_types,
                 const IdTable& hospitals, Findings& findings)
      : RecordReader(findings),
        system_(system),
        call_types_(call_types),
        unit_types_(unit_types),
        hospitals_(hospitals) {}

  void read(const Field& record);
  // Settles what depends on all the types together. A plan, for one, may name later ones.
  void finish();

 private:
  void read_penalty(const Field& record, CallType& type);
  void read_mismatch(const Field& field, CallType& type);
  void read_allowed_hospitals(const Field& record, CallType& type);
  ServiceTime read_service(const Field& field);
  static ServiceTime with_lognormal(const Field& field, ServiceTime time);

  System& system_;
  IdTable& call_types_;
  const IdTable& unit_types_;
  const IdTable& hospitals_;
  std::vector<std::pair<CallTypeIndex, Field>> planned_;  // The call types that list needs.
};

}  // namespace sortie::formats
