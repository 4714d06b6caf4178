// RUN: %raw %s | %opt -passes='sroa,print<tl-iv>' -disable-output 2>&1 | FileCheck %s
void use(long);

// CHECK-LABEL: induction variables of symbolic:
// CHECK:       basic %i.0: linear, integer, start %from, step 2, nsw
// CHECK-NEXT:    derived %mul: <%i.0, %a, 0>
// CHECK-NEXT:    derived %add: <%i.0, %a, %b>
// CHECK-NEXT:    derived %conv: <%i.0, %a, %b>
// CHECK-NEXT:  exit %for.cond: after exactly div(max(%n - %from + 1, 0), 2) back edges
// CHECK-NEXT:  trip count: div(max(%n - %from + 1, 0), 2)
void symbolic(int from, int n, int a, int b) {
  for (int i = from; i < n; i += 2) use(a * i + b);
}

// CHECK-LABEL: induction variables of downwards:
// CHECK:       basic %i.0: linear, integer, start 9, step -1, nsw
// CHECK:       trip count: 10
void downwards(void) {
  for (int i = 9; i >= 0; i--) use(i);
}

// CHECK-LABEL: induction variables of pointer:
// CHECK:       basic %p.addr.0: linear, pointer, start %p, step 4 * %stride
// CHECK:       if 4 * %stride - 1 >= 0
// CHECK-NEXT:  trip count: unknown
void pointer(int *p, int *end, long stride) {
  for (; p < end; p += stride) use(*p);
}

// CHECK-LABEL: induction variables of irregular:
// CHECK-DAG:   basic %twice.0: stepped several times, integer, start 0, step 5
// CHECK-DAG:   basic %maybe.0: conditional, integer, start 0, step 0 to 4
// CHECK-NOT:   basic %doubled
// CHECK:       trip count:
void irregular(const int *flags, int n) {
  for (int i = 0, twice = 0, maybe = 0, doubled = 1; i < n; i++, doubled *= 2) {
    use(twice += 2);
    if (flags[i]) maybe += 4;
    use(maybe + doubled);
    twice += 3;
  }
}

// An unsigned sum may wrap, so its extension is no member of the family.
// CHECK-LABEL: induction variables of wrapping:
// CHECK:       basic %i.0: linear, integer, start 0, step 1, nuw
// CHECK-NEXT:    derived %add: <%i.0, 1, %offset>
// CHECK-NEXT:  exit
void wrapping(unsigned n, unsigned offset) {
  for (unsigned i = 0; i < n; i++) use(i + offset);
}
