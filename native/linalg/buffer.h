#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <stdexcept>
#include <utility>

namespace conewalk {

// Zeroed memory; throws std::runtime_error, naming the size, when there is none.
void* allocateZeroed(size_t bytes);
void preferHugePages(const void* memory, size_t bytes) noexcept;
void release(void* memory, size_t bytes) noexcept;
// Sets the whole process's malloc to reuse what is freed, from huge pages. Only with glibc.
void reserveHeap() noexcept;
// Gives what is free in that heap back to the system, since large buffers cannot reuse it.
void trimHeap() noexcept;

// A fixed array of numbers, zero at first. Pages that are never touched cost no memory.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size) : size_(size) {
    if (size > PTRDIFF_MAX / sizeof(T)) throw std::runtime_error("out of memory: array too large");
    data_ = static_cast<T*>(allocateZeroed(size * sizeof(T)));
  }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() { release(data_, size_ * sizeof(T)); }

  size_t size() const { return size_; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

 private:
  T* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace conewalk
