#pragma once

#include <vector>

#include "linalg/buffer.h"

namespace conewalk {

// Anderson's acceleration of w ↦ w + g(w): the next point mixes the last few images so that the
// same mix of their residuals g is least.
class Anderson {
 public:
  static constexpr int kMemory = 10;

  explicit Anderson(size_t length);

  void forget() { count_ = -1; }
  // Replaces w by the next point, and says whether that is any other than w + g.
  bool advance(std::vector<double>& w, const std::vector<double>& g);
  // The plain image of the point before.
  const std::vector<double>& lastImage() const { return image_; }

 private:
  size_t length_;
  // How many differences there have been since it last forgot. The latest few are kept.
  int count_ = -1;
  std::vector<double> image_, residual_;
  // Reading these is most of the work, and a difference needs few digits.
  Buffer<float> imageSteps_, residualSteps_;
  double products_[kMemory][kMemory] = {};
};

}  // namespace conewalk
