/* The workloads of programs.ts, written directly in C. Prints the result and the milliseconds. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Read at run time, so that the compiler cannot work a result out beforehand. */
static volatile uint32_t zero;

static uint32_t xorshift(void) {
  uint32_t state = 2463534242u + zero, sum = 0;
  for (uint32_t left = 100000000; left > 0; left--) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    sum += state * 2654435761u;
  }
  return sum;
}

static uint32_t crc32(void) {
  static uint32_t table[256];
  static uint8_t bytes[65536];
  for (uint32_t index = 0; index < 256; index++) {
    uint32_t value = index;
    for (int bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1) * 0xedb88320u;
    table[index] = value;
  }
  for (uint32_t index = 0; index < sizeof bytes; index++) bytes[index] = index * 31 + zero;
  uint32_t crc = 0xffffffffu;
  for (int pass = 0; pass < 1000; pass++) {
    for (uint32_t index = 0; index < sizeof bytes; index++) {
      crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >> 8);
    }
  }
  return ~crc;
}

static uint32_t sieve(void) {
  static uint8_t marks[200000];
  uint32_t primes = zero;
  for (uint8_t pass = 250; pass > 0; pass--) {
    for (uint32_t number = 2; number < sizeof marks; number++) {
      if (marks[number] == pass) continue;
      primes++;
      for (uint32_t multiple = 2 * number; multiple < sizeof marks; multiple += number) {
        marks[multiple] = pass;
      }
    }
  }
  return primes;
}

static uint32_t fib(uint32_t n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
static uint32_t fibonacci(void) { return fib(40 + zero); }

static int32_t tak(int32_t x, int32_t y, int32_t z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}
static uint32_t takeuchi(void) { return tak(30 + zero, 20 + zero, 10 + zero); }

static uint32_t move(uint32_t hash, uint32_t height, uint32_t from, uint32_t to, uint32_t via) {
  if (height == 0) return hash;
  hash = 3 * move(hash, height - 1, from, via, to) + to;
  return move(hash, height - 1, via, to, from);
}
static uint32_t hanoi(void) { return move(0, 26 + zero, 1 + zero, 2 + zero, 3 + zero); }

/* GCC inlines fib and move, and shares equal calls: of 331 and 134 million, version 12 makes 22 and
   6 million. These two make every call. Of the others it makes 76 of 101 million, and all. */
#define KEEP(value) __asm__ volatile("" : "+r"(value))

__attribute__((noinline)) static uint32_t fib_calls(uint32_t n) {
  if (n < 2) return n;
  uint32_t sum = fib_calls(n - 1) + fib_calls(n - 2);
  KEEP(sum);
  return sum;
}
static uint32_t fibonacci_calls(void) { return fib_calls(40 + zero); }

__attribute__((noinline)) static uint32_t move_calls(uint32_t hash, uint32_t height, uint32_t from,
                                                     uint32_t to, uint32_t via) {
  if (height == 0) return hash;
  hash = 3 * move_calls(hash, height - 1, from, via, to) + to;
  hash = move_calls(hash, height - 1, via, to, from);
  KEEP(hash);
  return hash;
}
static uint32_t hanoi_calls(void) { return move_calls(0, 26 + zero, 1 + zero, 2 + zero, 3 + zero); }

static uint32_t permute(uint32_t count, uint8_t *items) {
  uint32_t last = count - 1, sum = 0;
  if (last == 0) return items[0];
  for (uint32_t index = 0; index < count; index++) {
    uint8_t first = items[index], second = items[last];
    items[index] = second, items[last] = first;
    sum += permute(last, items);
    items[index] = first, items[last] = second;
  }
  return sum;
}
static uint32_t permutations(void) {
  static uint8_t items[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  return permute(11 + zero, items);
}

static const struct {
  const char *name;
  uint32_t (*run)(void);
} WORKLOADS[] = {
    {"xorshift", xorshift},   {"crc32", crc32},       {"sieve", sieve},
    {"fibonacci", fibonacci}, {"takeuchi", takeuchi}, {"hanoi", hanoi},
    {"permutations", permutations},
    {"fibonacci-calls", fibonacci_calls},
    {"hanoi-calls", hanoi_calls},
};

int main(int count, char **arguments) {
  for (size_t index = 0; count == 2 && index < sizeof WORKLOADS / sizeof *WORKLOADS; index++) {
    if (strcmp(arguments[1], WORKLOADS[index].name) != 0) continue;
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    uint32_t result = WORKLOADS[index].run();
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%u %f\n", result, (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
    return 0;
  }
  return 2;
}
