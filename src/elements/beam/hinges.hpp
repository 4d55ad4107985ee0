#pragma once

#include "elements/vectors.hpp"
#include "model/member.hpp"

namespace fesolve {

/// Takes the force and moment at a point to those at the distance a before it. Its transpose takes
/// a rigid motion the other way.
[[nodiscard]] inline Matrix6 transfer(double a) {
  Matrix6 matrix = Matrix6::Identity();
  matrix(4, 2) = -a;
  matrix(5, 1) = a;
  return matrix;
}

/// transfer(a) * forces, without the matrix.
template <class Forces>
[[nodiscard, gnu::always_inline]] inline typename Forces::PlainObject moved_back(
    const Forces& forces, double a) {
  typename Forces::PlainObject moved = forces;
  moved.row(4) -= a * moved.row(2);
  moved.row(5) += a * moved.row(1);
  return moved;
}

/// transfer(a)^T * motions, without the matrix.
template <class Motions>
[[nodiscard, gnu::always_inline]] inline typename Motions::PlainObject carried_on(
    const Motions& motions, double a) {
  typename Motions::PlainObject carried = motions;
  carried.row(1) += a * carried.row(5);
  carried.row(2) -= a * carried.row(4);
  return carried;
}

/// What a beam's joints do to the forces P that its end can take.
struct Hinges {
  Hinges(double length, const JointFlexibility& joints);

  /// Columns span the P that load no released component; the unused ones are zero.
  Matrix6 basis = Matrix6::Identity();
  /// Column i is a P that gives 1 in released component i at the start, and 0 in the other
  /// releases.
  Matrix6 start_dual = Matrix6::Zero();
  Vector6 start_springs = Vector6::Zero();  ///< the finite flexibilities at each end
  Vector6 end_springs = Vector6::Zero();
  Vector12 connected = Vector12::Ones();  ///< 0 for each released component

  bool spins = false;  ///< torque is released at both ends: harmless unless a load twists it
  bool loose = false;  ///< the beam can slide or swing between its nodes
};

}  // namespace fesolve
