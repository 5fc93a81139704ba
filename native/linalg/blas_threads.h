#pragma once

// OpenBLAS is built with threads of its own, with OpenMP's, or with none.

namespace conewalk {

void useOneBlasThread();
// OpenMP keeps a count for each thread, so each that calls OpenBLAS must set its own.
void useOneBlasThreadHere();
// A build without threads may share its buffers without locks, and does not say whether it does.
bool isBlasReentrant();

// Gives OpenBLAS its own threads, for a routine that cannot be shared out from outside.
class BlasThreads {
 public:
  explicit BlasThreads(bool isWorthIt = true);
  BlasThreads(const BlasThreads&) = delete;
  ~BlasThreads();

 private:
  bool used_;
};

}  // namespace conewalk
