/*
 * The baseline: a plain switch interpreter of the instructions that the programs use.
 *
 * It makes the checks that the machine makes by default: of kinds, addresses, marks, divisors,
 * ranges and both ends of the stack. It counts steps, but has no budget. Its instructions are
 * decoded beforehand: a constant is in place, a comparison is of ordinals, a standard procedure and
 * each `ent` is an instruction, and the targets of jumps are checked once.
 *
 * Reads the number that `rdi` gives, the stack's size and the start, and then a line for each
 * instruction: its name, p, q, and a constant's bits. Prints the output, steps and milliseconds.
 */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define INSTRUCTIONS(X)                                                                            \
  X(end) X(cup) X(mst) X(rtn) X(sp) X(ep) X(stp) X(equ) X(neq) X(les) X(leq) X(adi) X(sbi) X(mpi)  \
  X(dvi) X(mod) X(sqi) X(inc) X(adr) X(sbr) X(mpr) X(dvr) X(abr) X(sqr) X(and) X(inn) X(uni)       \
  X(sgs) X(ujp) X(xjp) X(fjp) X(flt) X(flo) X(rnd) X(chr) X(ord) X(lda) X(ldc) X(ldi) X(lv) X(sti) \
  X(ixa) X(rdi) X(wri) X(sqt)
#define AS_ENUM(name) OP_##name,
#define AS_TEXT(name) #name,

enum Op { INSTRUCTIONS(AS_ENUM) OP_COUNT };
static const char *const NAMES[] = {INSTRUCTIONS(AS_TEXT)};

enum Kind { UNSET, ADDRESS, BOOLEAN, CHARACTER, INTEGER, MARK, RETURN, REAL, STRING, SET };
static const uint8_t KINDS[] = {ADDRESS, BOOLEAN, CHARACTER, INTEGER, REAL, STRING, SET};

enum { MAX_CODE = 4096, MAX_STACK = 1 << 16, PROCEDURE = 7 };

typedef union {
  int64_t ordinal;
  double real;
  uint64_t set;
} Value;

typedef struct {
  uint8_t op, p;
  int32_t q;
  Value constant;
} Instruction;

typedef struct {
  int64_t mp, floor;
} Call;

static Instruction code[MAX_CODE];
static uint8_t kinds[MAX_STACK];
static Value values[MAX_STACK];
static Call calls[MAX_STACK];

static _Noreturn void fail(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

#define CHECK(condition, reason) if (__builtin_expect(!(condition), 0)) fail(reason)

static inline int64_t ordinal(int64_t cell) {
  CHECK(kinds[cell] <= INTEGER || kinds[cell] == RETURN, "not an ordinal");
  return values[cell].ordinal;
}

static inline double real(int64_t cell) {
  CHECK(kinds[cell] == REAL || kinds[cell] == UNSET, "not a real");
  return values[cell].real;
}

static inline uint64_t set(int64_t cell) {
  CHECK(kinds[cell] == SET || kinds[cell] == UNSET, "not a set");
  return values[cell].set;
}

static inline int64_t address(int64_t cell, int64_t size) {
  CHECK((uint64_t)cell < (uint64_t)size, "address out of range");
  return cell;
}

static inline int64_t base(int64_t frame, int level, int64_t size) {
  for (; level > 0; level--) frame = ordinal(address(frame + 1, size));
  return frame;
}

static inline void put(int64_t cell, uint8_t kind, Value value) {
  kinds[cell] = kind;
  values[cell] = value;
}

#define ORDINAL(value) ((Value){.ordinal = (int32_t)(value)})
#define NEED(count) CHECK(sp - floor >= (count), "stack underflow")
#define RESERVE(cell) CHECK((cell) < size, "stack overflow")
#define UNARY(read, test, kind, value)                                                             \
  { NEED(1); __auto_type a = read(sp); CHECK(test, "bad value"); put(sp, kind, value); break; }
#define BINARY(read, test, kind, value)                                                            \
  { NEED(2); __auto_type b = read(sp); __auto_type a = read(--sp);                                 \
    CHECK(test, "bad value"); put(sp, kind, value); break; }

static uint64_t run(int32_t input, int64_t size, int64_t start, int64_t count) {
  const Instruction *pc = code + start;
  int64_t sp = -1, mp = 0, ep = 0, floor = -1;
  Call *call = calls;
  for (uint64_t steps = 1;; steps++) {
    const Instruction *at = pc++;
    switch (at->op) {
    case OP_mst: {
      int64_t link = base(mp, at->p, size);
      RESERVE(sp + 5);
      put(sp + 1, UNSET, ORDINAL(0));
      put(sp + 2, ADDRESS, ORDINAL(link));
      put(sp + 3, ADDRESS, ORDINAL(mp));
      put(sp + 4, ADDRESS, ORDINAL(ep));
      put(sp += 5, MARK, ORDINAL(0));
      break;
    }
    case OP_cup: {
      int64_t last = sp - at->p;
      CHECK(last - 4 > floor && kinds[last] == MARK, "bad frame");
      put(last, RETURN, ORDINAL(pc - code));
      *call++ = (Call){mp, floor};
      mp = last - 4;
      floor = sp;
      pc = code + at->q;
      break;
    }
    case OP_rtn:
      CHECK(call-- > calls, "no call");
      CHECK(kinds[mp + 2] <= RETURN && kinds[mp + 3] <= RETURN && kinds[mp + 4] <= RETURN &&
            values[mp + 2].ordinal == call->mp, "bad frame");
      pc = code + address(values[mp + 4].ordinal, count);
      sp = mp - (at->p == PROCEDURE);
      ep = values[mp + 3].ordinal;
      mp = call->mp;
      floor = call->floor;
      break;
    case OP_sp:
      RESERVE(floor = mp + at->q);
      while (sp < floor) put(++sp, UNSET, ORDINAL(0));
      sp = floor;
      break;
    case OP_ep: RESERVE(ep = mp + at->q); break;
    case OP_stp: return steps;

    case OP_equ: BINARY(ordinal, 1, BOOLEAN, ORDINAL(a == b))
    case OP_neq: BINARY(ordinal, 1, BOOLEAN, ORDINAL(a != b))
    case OP_les: BINARY(ordinal, 1, BOOLEAN, ORDINAL(a < b))
    case OP_leq: BINARY(ordinal, 1, BOOLEAN, ORDINAL(a <= b))
    case OP_and: BINARY(ordinal, 1, BOOLEAN, ORDINAL((a != 0) & (b != 0)))
    case OP_adi: BINARY(ordinal, 1, INTEGER, ORDINAL(a + b))
    case OP_sbi: BINARY(ordinal, 1, INTEGER, ORDINAL(a - b))
    case OP_mpi: BINARY(ordinal, 1, INTEGER, ORDINAL(a * b))
    case OP_dvi: BINARY(ordinal, b != 0, INTEGER, ORDINAL(b == -1 ? -a : (int32_t)a / (int32_t)b))
    case OP_mod: BINARY(ordinal, b != 0, INTEGER, ORDINAL(b == -1 ? 0 : (int32_t)a % (int32_t)b))
    case OP_sqi: UNARY(ordinal, 1, INTEGER, ORDINAL(a * a))
    case OP_inc: UNARY(ordinal, 1, at->p, ORDINAL(a + 1))
    case OP_ord: UNARY(ordinal, 1, INTEGER, ORDINAL(a))
    case OP_chr: UNARY(ordinal, (uint64_t)a < 256, CHARACTER, ORDINAL(a))
    case OP_ixa:
      BINARY(ordinal, a + at->q * b == (int32_t)(a + at->q * b), ADDRESS, ORDINAL(a + at->q * b))

    case OP_adr: BINARY(real, 1, REAL, (Value){.real = a + b})
    case OP_sbr: BINARY(real, 1, REAL, (Value){.real = a - b})
    case OP_mpr: BINARY(real, 1, REAL, (Value){.real = a * b})
    case OP_dvr: BINARY(real, b != 0, REAL, (Value){.real = a / b})
    case OP_abr: UNARY(real, 1, REAL, (Value){.real = fabs(a)})
    case OP_sqr: UNARY(real, 1, REAL, (Value){.real = a * a})
    case OP_sqt: UNARY(real, !(a < 0), REAL, (Value){.real = sqrt(a)})
    case OP_rnd: UNARY(real, a > INT32_MIN - 0.5 && a < INT32_MAX + 0.5, INTEGER, ORDINAL(round(a)))
    case OP_flt: UNARY(ordinal, 1, REAL, (Value){.real = a})
    case OP_flo: NEED(2); put(sp - 1, REAL, (Value){.real = ordinal(sp - 1)}); break;

    case OP_uni: BINARY(set, 1, SET, (Value){.set = a | b})
    case OP_sgs: UNARY(ordinal, (uint64_t)a < 64, SET, (Value){.set = 1ull << a})
    case OP_inn: {
      NEED(2);
      uint64_t bits = set(sp), element = ordinal(--sp);
      put(sp, BOOLEAN, ORDINAL(element < 64 && (bits >> element & 1)));
      break;
    }

    case OP_ujp: pc = code + at->q; break;
    case OP_xjp: NEED(1); pc = code + address(at->q + ordinal(sp--), count); break;
    case OP_fjp: NEED(1); if (!ordinal(sp--)) pc = code + at->q; break;

    case OP_lda: RESERVE(++sp); put(sp, ADDRESS, ORDINAL(base(mp, at->p, size) + at->q)); break;
    case OP_ldc: RESERVE(++sp); put(sp, at->p, at->constant); break;
    case OP_lv: {
      int64_t cell = address(base(mp, at->p, size) + at->q, size);
      RESERVE(++sp);
      put(sp, kinds[cell], values[cell]);
      break;
    }
    case OP_ldi: {
      NEED(1);
      int64_t cell = address(ordinal(sp), size);
      put(sp, kinds[cell], values[cell]);
      break;
    }
    case OP_sti:
      NEED(2);
      put(address(ordinal(sp - 1), size), kinds[sp], values[sp]);
      sp -= 2;
      break;

    case OP_rdi: NEED(1); put(address(ordinal(sp--), size), INTEGER, ORDINAL(input)); break;
    case OP_wri: NEED(1); printf("%" PRId64, ordinal(sp--)); break;
    case OP_end: fail("the program goes on past its end");
    default: __builtin_unreachable();
    }
  }
}

int main(void) {
  int input, size, start, count = 0, p, q;
  char name[8];
  int64_t bits;
  CHECK(scanf("%d %d %d", &input, &size, &start) == 3 && size <= MAX_STACK, "bad header");
  while (scanf("%7s %d %d %" SCNd64, name, &p, &q, &bits) == 4) {
    int op = 0;
    while (op < OP_COUNT && strcmp(name, NAMES[op]) != 0) op++;
    CHECK(op < OP_COUNT && count < MAX_CODE - 1, name);
    code[count++] = (Instruction){op, op == OP_ldc || op == OP_inc ? KINDS[p] : p, q, {bits}};
  }
  for (const Instruction *at = code; at < code + count; at++)
    if (at->op == OP_cup || at->op == OP_ujp || at->op == OP_fjp) address(at->q, count);

  struct timespec before, after;
  clock_gettime(CLOCK_MONOTONIC, &before);
  uint64_t steps = run(input, size, start, count);
  clock_gettime(CLOCK_MONOTONIC, &after);
  double elapsed = (after.tv_sec - before.tv_sec) * 1e3 + (after.tv_nsec - before.tv_nsec) / 1e6;
  printf(" %" PRIu64 " %f\n", steps, elapsed);
}
