#include "cones/kinds/hermitian.h"

namespace conewalk {

bool HermitianKind::invert(const double* folded, double* inverse) const {
  Buffer<double> packed(real().block.packedLength());
  if (!real().invert(realForm(folded).data(), packed.data())) return false;
  fold<double>(block.order, inPacked(packed), inverse);
  return true;
}

void HermitianKind::project(double* folded) const {
  Buffer<double> packed = realForm(folded);
  real().project(packed.data());
  fold<double>(block.order, inPacked(packed), folded);
}

}  // namespace conewalk
