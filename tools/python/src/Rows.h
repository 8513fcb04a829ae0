// The library's records as tuples, from which the package makes its own classes.
#pragma once

#include "Text.h"

#include "hddl/hddl.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

namespace hddl::python {

namespace nb = nanobind;

inline nb::tuple row(const Action &action) {
  return nb::make_tuple(action.id, action.name, action.arguments);
}

inline nb::tuple row(const Fact &fact) { return nb::make_tuple(fact.predicate, fact.arguments); }

inline nb::tuple row(const Value &value) {
  return nb::make_tuple(value.function, value.arguments, value.text);
}

inline nb::tuple row(const Node &node) {
  return nb::make_tuple(node.id, node.name, node.arguments, node.method, node.methodArguments,
                        node.parent, node.place, node.isPast);
}

inline nb::tuple row(const Breakage &breakage) {
  return nb::make_tuple(breakage.id, breakage.step, breakage.reason, breakage.cause);
}

inline nb::tuple row(const Diagnostic &diagnostic) {
  return nb::make_tuple(int(diagnostic.severity), diagnostic.message, diagnostic.file,
                        diagnostic.line, diagnostic.column);
}

inline nb::tuple row(const Outcome &outcome) {
  return nb::make_tuple(int(outcome.status), outcome.distance, outcome.isOptimal);
}

inline nb::tuple row(const Verification &verification) {
  return nb::make_tuple(int(verification.status), verification.reason, verification.kind,
                        verification.distance);
}

template <typename Record> nb::list rows(const std::vector<Record> &records) {
  nb::list result;
  for (const Record &record : records)
    result.append(row(record));
  return result;
}

inline nb::tuple row(const Changes &changes) {
  return nb::make_tuple(int(changes.strategy), changes.kind, rows(changes.dropped),
                        rows(changes.added), changes.restarted, changes.replanned);
}

} // namespace hddl::python
