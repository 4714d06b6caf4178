struct slice {
  long *data;
  unsigned long length;
};

__attribute__((noreturn, noinline)) void out_of_bounds(long index);

static inline long checked(long index, unsigned long length) {
  if ((unsigned long)index >= length)
    out_of_bounds(index);
  return index;
}
#define AT(slice, index) (slice)->data[checked(index, (slice)->length)]

__attribute__((noinline)) void gather(struct slice *to, const struct slice *from, long offset,
                                      long stride, long count);
__attribute__((noinline)) long sum_rows(const struct slice *grid, long width, long height);
