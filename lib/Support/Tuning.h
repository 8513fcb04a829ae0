// The values that steer the searches, and a trace of what they do.
//
// Tuning.def lists each value with its reason. The hidden flags of every tool override one, as in
// `--tune=MaxPatches=20`, and print each turn of the scheduler: `--trace`.
#pragma once

#include "Support/LLVM.h"

#include <cstdint>

/// Nothing here may change while a search runs.
namespace hddl::tuning {

#define TUNE(Type, Name, Value) inline Type Name = Value;
#include "Support/Tuning.def"
#undef TUNE

/// Takes "NAME=VALUE". False if there is no such name, or the value is no number that fits it.
bool set(StringRef assignment);

/// Null for no trace.
inline raw_ostream *trace = nullptr;

} // namespace hddl::tuning
