#pragma once

// The frames on standard input (docs/protocol.md). A thread of their own reads them, so that a
// cancellation, or the caller's death, is heard while JavaScript is busy.

#include <vector>

namespace conewalk {

// Waits for a whole frame. At the end of the input the process exits, whatever it is doing.
std::vector<char> nextFrame();

// Forgets any cancellation that came before the latest frame that was taken.
void forgetStop();

}  // namespace conewalk
