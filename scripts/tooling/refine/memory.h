// Sparse memory that remembers poison, provenance and which bytes were written.
#pragma once

#include <cstdint>
#include <cstring>
#include <deque>
#include <map>
#include <vector>

using u128 = unsigned __int128;
using i128 = __int128;

inline u128 maskOf(unsigned width) { return width >= 128 ? ~u128(0) : (u128(1) << width) - 1; }

inline uint64_t mix(uint64_t a, uint64_t b) {
  u128 product = u128(a ^ 0x9e3779b97f4a7c15) * (b * 2 + 0xd1342543de82ef95);
  return (uint64_t(product) ^ uint64_t(product >> 64)) * 0xaf251af3b0f025b5 >> 1 ^ product;
}

/// An integer of at most 128 bits, or a pointer together with the object it may access.
struct Value {
  u128 bits = 0;
  uint32_t object = 0;
  bool poison = false;
  bool operator==(const Value &) const = default;
};

constexpr uint32_t NoObject = 0;
/// The provenance of a pointer made from an integer: whichever object holds the address.
constexpr uint32_t AnyObject = 1;
/// What pointers in the initial memory point to.
constexpr uint32_t HeapObject = 2;
constexpr uint32_t FirstObject = 3;

// The address space, from low to high. Small numbers that are used as pointers lead to the heap.
constexpr uint64_t Heap = 8, HeapEnd = 1ull << 40;
constexpr uint64_t SharedArguments = 1ull << 46;
constexpr uint64_t NoaliasArguments = 1ull << 50;
constexpr uint64_t ExportedGlobals = 1ull << 58;
constexpr uint64_t PrivateGlobals = 1ull << 59;
constexpr uint64_t Stack = 1ull << 60;

constexpr unsigned PageSize = 64;

struct Page {
  uint64_t address = 0;
  uint8_t bytes[PageSize] = {};
  /// The bits that a store of an integer such as i12 leaves unspecified.
  uint8_t padding[PageSize] = {};
  uint32_t objects[PageSize] = {};
  uint64_t poison = 0;
  uint64_t written = 0;
  bool operator==(const Page &) const = default;
};

/// The initial contents of global variables, by page address.
using Image = std::map<uint64_t, Page>;

/// What memory holds before the program writes it.
struct Contents {
  uint64_t seed = 0;
  /// Random bytes if 0; otherwise small numbers of this many bytes each.
  unsigned unit = 0;
  /// One word in this many is poison; none if 0.
  unsigned poisonOneIn = 0;
  /// Of eight words, this many are instead small multiples of 8, which serve as pointers too.
  unsigned pointersInEight = 0;
  /// The bits that a byte may have set. A narrower integer must be read as it was written.
  uint8_t byteMask = 0xff;
};

class Memory {
public:
  /// Forgets all writes. `arbitrary` decides what fresh stack memory holds.
  void reset(const Image &image, Contents contents, uint64_t arbitrary);
  Page &page(uint64_t address);
  Value read(uint64_t address, unsigned size);
  void write(uint64_t address, unsigned size, Value value);
  /// Marks the rest of the last byte of an integer that was just written.
  void pad(uint64_t address, unsigned width);
  /// Whether the integer at `address` has a bit that is padding.
  bool hasPadding(uint64_t address, uint64_t width);
  bool mixesProvenance(uint64_t address, unsigned size);
  size_t pageCount() const { return used; }
  Page &pageAt(size_t index) { return pages[index]; }

private:
  struct Bucket {
    uint64_t generation = 0;
    Page *page = nullptr;
  };
  Bucket &bucket(uint64_t address);
  void fill(Page &page) const;

  const Image *image = nullptr;
  Contents contents;
  uint64_t arbitrary = 0;
  /// Buckets of earlier generations are empty, so a reset clears nothing.
  uint64_t generation = 0;
  std::vector<Bucket> buckets = std::vector<Bucket>(256);
  std::deque<Page> pages;
  size_t used = 0;
  bool padded = false;
};
