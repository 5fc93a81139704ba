#pragma once

#include <vector>

#include "linalg/matrix.h"
#include "linalg/parallel.h"

namespace conewalk {

// Temporary matrices that all blocks share, a stack of them for each thread. Each is allocated on
// first use and then kept.
template <class T>
class Scratch {
 public:
  // A matrix of unspecified contents, returned at the end of its scope.
  class Lease : public Matrix<T> {
   public:
    Lease(T* values, int height, int width, size_t& leased)
        : Matrix<T>(values, height, width), leased_(leased) {
      ++leased_;
    }
    Lease(const Lease&) = delete;
    ~Lease() { --leased_; }

   private:
    size_t& leased_;
  };

  Lease take(int rows, int columns) {
    Stack& stack = stacks_[threadIndex()];
    if (stack.leased == stack.buffers.size()) stack.buffers.emplace_back();
    Buffer<T>& buffer = stack.buffers[stack.leased];
    const size_t size = static_cast<size_t>(rows) * columns;
    if (buffer.size() < size) buffer = Buffer<T>(size);
    return Lease(buffer.data(), rows, columns, stack.leased);
  }

  Lease take(int order) { return take(order, order); }

  // Only while nothing is leased.
  void release() {
    for (Stack& stack : stacks_) stack.buffers.clear();
  }

 private:
  struct alignas(64) Stack {
    std::vector<Buffer<T>> buffers;
    size_t leased = 0;
  };

  std::vector<Stack> stacks_{kMostThreads};
};

}  // namespace conewalk
