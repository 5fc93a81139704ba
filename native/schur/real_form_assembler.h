#pragma once

#include "problem/real_form.h"
#include "schur/block_assembler.h"

namespace conewalk {

// Assembles a Hermitian block's share of M from the real form of its operator. H(Aᵢ) is a real form
// too, so only the first copy of each of its entries is computed.
template <class T>
BlockAssembler<T> realFormAssembler(const RealForm& form, const std::vector<Slice<T>>& slices,
                                    Scratch<T>& scratch, AssemblyScratch<T>& work) {
  size_t entries = 0;
  for (const Slice<T>& slice : slices) entries += slice.size();
  std::vector<int> places(3 * entries);
  std::vector<T> values(2 * entries);
  std::vector<Slice<T>> firstCopies, wholes;
  std::vector<std::pair<int, T>> copies;
  size_t done = 0;
  for (const Slice<T>& slice : slices) {
    const size_t size = slice.size();
    const auto firsts = std::span(places).subspan(3 * done, size);
    const auto both = std::span(places).subspan(3 * done + size, 2 * size);
    const auto bothValues = std::span(values).subspan(2 * done, 2 * size);
    copies.clear();
    for (size_t e = 0; e < size; ++e) {
      const auto& [first, second, sign] = form.copiesOf(slice.place(e));
      firsts[e] = first;
      copies.emplace_back(first, slice.values[e]);
      copies.emplace_back(second, timesPowerOfTwo(slice.values[e], sign));
    }
    std::ranges::sort(copies, {}, &std::pair<int, T>::first);
    for (size_t e = 0; e < 2 * size; ++e) std::tie(both[e], bothValues[e]) = copies[e];
    firstCopies.push_back({slice.constraint, 0, firsts, slice.values});
    wholes.push_back({slice.constraint, 0, both, bothValues});
    done += size;
  }
  return {form.pattern(), firstCopies, wholes, scratch, work};
}

}  // namespace conewalk
