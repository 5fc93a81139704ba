#include "binding/inbox.h"

#include <algorithm>
#include <cerrno>
#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <mutex>

#include "linalg/limits.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <poll.h>
#include <unistd.h>
#endif

namespace conewalk {
namespace {

constexpr size_t kHeadBytes = 8, kPieceBytes = 1 << 20, kMostReserved = 1 << 26;
constexpr uint64_t kLongestFrame = (uint64_t{1} << 31) - 1;

// Appends that many bytes, and takes memory only as they come.
void readInto(std::vector<char>& frame, size_t count) {
  size_t filled = frame.size();
  frame.reserve(filled + std::min(count, kMostReserved));
  for (const size_t end = filled + count; filled < end;) {
    frame.resize(std::max(frame.size(), std::min(end, filled + kPieceBytes)));
    const auto got = read(0, frame.data() + filled, static_cast<unsigned>(frame.size() - filled));
    if (got > 0) filled += got;
    if (got > 0 || (got < 0 && errno == EINTR)) continue;
#ifndef _WIN32
    pollfd input{0, POLLIN, 0};
    if (got < 0 && errno == EAGAIN) {
      poll(&input, 1, -1);
      continue;
    }
#endif
    std::_Exit(0);
  }
}

std::vector<char> readFrame() {
  std::vector<char> frame;
  readInto(frame, kHeadBytes);
  uint64_t length = 0;
  for (size_t k = 0; k < kHeadBytes; ++k)
    length += uint64_t{static_cast<unsigned char>(frame[k])} << (8 * (k % 4));
  if (kHeadBytes + length > kLongestFrame) {
    std::fputs("conewalk: this is no frame, or one of 2 GiB or more\n", stderr);
    std::_Exit(2);
  }
  readInto(frame, length);
  return frame;
}

bool isCancellation(const std::vector<char>& frame) { return frame.size() == kHeadBytes; }

struct Inbox {
  std::mutex mutex;
  std::condition_variable arrival;
  std::deque<std::vector<char>> frames;

  Inbox() {
#ifdef _WIN32
    _setmode(0, _O_BINARY);
#endif
    std::thread([this] {
      for (;;) deliver(readFrame());
    }).detach();
  }

  void deliver(std::vector<char> frame) {
    const std::lock_guard lock(mutex);
    if (isCancellation(frame)) askForStop(true);
    frames.push_back(std::move(frame));
    arrival.notify_one();
  }
};

// It is never destroyed, since its thread runs until the process ends.
Inbox& inbox() {
  static Inbox& only = *new Inbox;
  return only;
}

}  // namespace

std::vector<char> nextFrame() {
  Inbox& box = inbox();
  std::unique_lock lock(box.mutex);
  box.arrival.wait(lock, [&] { return !box.frames.empty(); });
  std::vector<char> frame = std::move(box.frames.front());
  box.frames.pop_front();
  return frame;
}

void forgetStop() {
  Inbox& box = inbox();
  const std::lock_guard lock(box.mutex);
  askForStop(!box.frames.empty() && isCancellation(box.frames.front()));
}

}  // namespace conewalk
