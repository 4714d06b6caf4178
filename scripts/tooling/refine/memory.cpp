#include "memory.h"

void Memory::reset(const Image &newImage, Contents newContents, uint64_t newArbitrary) {
  image = &newImage;
  contents = newContents;
  arbitrary = newArbitrary;
  generation++;
  used = 0;
  padded = false;
}

Memory::Bucket &Memory::bucket(uint64_t address) {
  for (size_t index = address * 0x9e3779b97f4a7c15 >> 40;; index++) {
    Bucket &found = buckets[index & (buckets.size() - 1)];
    if (found.generation != generation || found.page->address == address)
      return found;
  }
}

void Memory::fill(Page &page) const {
  if (page.address >= Stack) {
    memset(page.bytes, int(arbitrary), PageSize);
    return;
  }
  if (page.address >= ExportedGlobals) {
    if (auto found = image->find(page.address); found != image->end())
      page = found->second;
    return;
  }
  static constexpr uint64_t KeptBits[] = {
      ~0ull, 0x0707070707070707, 0x000f000f000f000f, 0, 0x0000000f0000000f, 0, 0, 0, 0xf};
  for (unsigned offset = 0; offset < PageSize; offset += 8) {
    uint64_t random = mix(contents.seed, page.address + offset);
    uint64_t word = (random >> 40) % 8 < contents.pointersInEight
                        ? Heap + (random >> 20) % 16 * 8
                        : random & KeptBits[contents.unit];
    word &= contents.byteMask * 0x0101010101010101;
    memcpy(page.bytes + offset, &word, 8);
    if (contents.poisonOneIn &&
        mix(page.address + offset, contents.seed) % contents.poisonOneIn == 0)
      page.poison |= 0xffull << offset;
  }
}

Page &Memory::page(uint64_t address) {
  address -= address % PageSize;
  if (Bucket &found = bucket(address); found.generation == generation)
    return *found.page;
  if (used == pages.size())
    pages.emplace_back();
  Page &fresh = pages[used++] = Page{address};
  fill(fresh);
  if (used * 2 > buckets.size()) {
    buckets.assign(buckets.size() * 4, {});
    for (size_t index = 0; index < used; index++)
      bucket(pages[index].address) = {generation, &pages[index]};
  }
  bucket(address) = {generation, &fresh};
  return fresh;
}

Value Memory::read(uint64_t address, unsigned size) {
  Page *current = &page(address);
  Value value{0, current->objects[address % PageSize]};
  for (unsigned index = 0; index < size; index++) {
    unsigned offset = (address + index) % PageSize;
    if (index && !offset)
      current = &page(address + index);
    value.bits |= u128(current->bytes[offset]) << 8 * index;
    value.poison |= current->poison >> offset & 1;
    if (current->objects[offset] != value.object)
      value.object = NoObject;
  }
  return value;
}

void Memory::write(uint64_t address, unsigned size, Value value) {
  Page *current = &page(address);
  for (unsigned index = 0; index < size; index++, value.bits >>= 8) {
    unsigned offset = (address + index) % PageSize;
    if (index && !offset)
      current = &page(address + index);
    current->bytes[offset] = uint8_t(value.bits);
    current->padding[offset] = 0;
    current->objects[offset] = value.object;
    current->poison = (current->poison & ~(1ull << offset)) | uint64_t(value.poison) << offset;
    current->written |= 1ull << offset;
  }
}

void Memory::pad(uint64_t address, unsigned width) {
  if (width % 8 == 0)
    return;
  uint64_t last = address + width / 8;
  page(last).padding[last % PageSize] = uint8_t(0xff << width % 8);
  padded = true;
}

bool Memory::hasPadding(uint64_t address, uint64_t width) {
  for (uint64_t bit = 0; padded && bit < width; bit += 8, address++)
    if (page(address).padding[address % PageSize] & maskOf(std::min<uint64_t>(width - bit, 8)))
      return true;
  return false;
}

bool Memory::mixesProvenance(uint64_t address, unsigned size) {
  if (read(address, size).object != NoObject)
    return false;
  for (uint64_t at = address; at < address + size; at++)
    if (page(at).objects[at % PageSize] != NoObject)
      return true;
  return false;
}
