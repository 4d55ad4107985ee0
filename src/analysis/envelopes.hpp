#pragma once

#include "analysis/member_solution.hpp"
#include "analysis/node_results.hpp"

namespace fesolve {

/// The extremes of displacements, reactions and member forces over a step's cases, each with the
/// case that governs. Where the deck names no envelope, there is one over the combinations, or over
/// the cases if there are none.
void add_envelopes(const StepContext& context, const MemberStates& states,
                   const Reactions& reactions, StepResults& results);

}  // namespace fesolve
