#include "linalg/buffer.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>
#include <thread>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace conewalk {
namespace {

// Electron's allocator traps on very large requests, so those go straight to the system.
constexpr size_t kLargeBytes = 256 * 1024;

// A vector that straddles two cache lines takes two loads.
constexpr size_t kAlignedBytes = 1024;
constexpr std::align_val_t kCacheLine{64};

constexpr size_t kHugePage = 2 << 20;

// Page faults cost more than the first iterations do, so large arrays get whole huge pages.
[[maybe_unused]] size_t mappedSize(size_t bytes) {
  return bytes < kHugePage / 4 ? bytes : (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

void* mapPages(size_t bytes) {
#ifdef _WIN32
  return VirtualAlloc(nullptr, bytes, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
#else
  const size_t size = mappedSize(bytes), spare = size % kHugePage == 0 ? kHugePage : 0;
  void* mapped =
      mmap(nullptr, size + spare, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  if (spare == 0) return mapped;
  const size_t before = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  char* memory = static_cast<char*>(mapped) + before;
  if (before > 0) munmap(mapped, before);
  munmap(memory + size, spare - before);
  preferHugePages(memory, size);
  return memory;
#endif
}

void* allocateSmall(size_t bytes) {
  if (bytes < kAlignedBytes) return std::calloc(bytes, 1);
  void* memory = operator new(bytes, kCacheLine, std::nothrow);
  return memory ? std::memset(memory, 0, bytes) : nullptr;
}

}  // namespace

void preferHugePages([[maybe_unused]] const void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  const uintptr_t first = reinterpret_cast<uintptr_t>(memory), skipped = -first % kHugePage;
  if (bytes >= skipped + kHugePage)
    madvise(reinterpret_cast<void*>(first + skipped), (bytes - skipped) / kHugePage * kHugePage,
            MADV_HUGEPAGE);
#endif
}

void reserveHeap() noexcept {
#ifdef __GLIBC__
  constexpr int kPiece = 30 << 20, kPieces = 4;  // glibc maps anything over 32 MiB by itself
  // Each further arena keeps freed memory of its own.
  mallopt(M_ARENA_MAX, std::max(1u, std::thread::hardware_concurrency() / 2));
  mallopt(M_MMAP_THRESHOLD, kPiece + kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kPieces * kPiece);
  // The heap grows to make room for these, and keeps the room and the advice when they are freed.
  void* pieces[kPieces];
  for (void*& piece : pieces) {
    piece = std::malloc(kPiece);
    if (piece) preferHugePages(piece, kPiece);
  }
  for (void* piece : pieces) std::free(piece);
#endif
}

void trimHeap() noexcept {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void* allocateZeroed(size_t bytes) {
  if (bytes == 0) return nullptr;
  void* memory = bytes < kLargeBytes ? allocateSmall(bytes) : mapPages(bytes);
  if (memory) return memory;
  throw std::runtime_error("out of memory: could not allocate " +
                           std::to_string(bytes / 1000000 + 1) + " MB");
}

void release(void* memory, size_t bytes) noexcept {
  if (bytes < kAlignedBytes) return std::free(memory);
  if (bytes < kLargeBytes) return operator delete(memory, kCacheLine);
#ifdef _WIN32
  VirtualFree(memory, 0, MEM_RELEASE);
#else
  munmap(memory, mappedSize(bytes));
#endif
}

}  // namespace conewalk
