#pragma once

#include "analysis/static_solution.hpp"

namespace fesolve {

/// How far a static step's answer can be trusted. Each measure is that of the worst case.
class StaticEvidence {
 public:
  explicit StaticEvidence(const StepContext& context);

  void include(const StaticSolution& batch);

  /// The `quality` table. What gives cause for doubt is logged.
  [[nodiscard]] ResultTable report() const;

 private:
  void find_loaded_supports(const StaticSolution& batch);
  void doubt_large_displacements() const;

  const StepContext& context_;
  double balance_ = 0;
  double residual_ = 0;
  double motion_ = 0;  ///< the greatest, at the nodes of elements that have a size
  Index moving_node_ = no_index;
  std::vector<Index> watched_nodes_;
  std::vector<bool> loaded_supports_;  ///< by print request
};

}  // namespace fesolve
