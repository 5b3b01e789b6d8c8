// Disjoint sets, on storage that the caller holds, so that a small one needs no allocation.
#pragma once

#include <cstddef>
#include <numeric>
#include <utility>

namespace evencut {

// `Parents` is a vector or a span of integers.
template <class Parents>
class UnionFind {
 public:
  using Element = typename Parents::value_type;

  explicit UnionFind(Parents parents) : parent_(std::move(parents)) {
    std::iota(parent_.begin(), parent_.end(), Element{0});
  }

  std::size_t size() const { return parent_.size(); }

  Element root(Element element) {
    while (parent_[element] != element) element = parent_[element] = parent_[parent_[element]];
    return element;
  }

  // Both must be roots. The caller chooses the one that stays.
  void link(Element absorbed, Element kept) { parent_[absorbed] = kept; }

 private:
  Parents parent_;
};

}  // namespace evencut
