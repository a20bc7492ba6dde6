/* The algorithm of each workload, written in C. Usage: direct NAME
   Prints the result and the milliseconds that it took. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Volatile, so that the compiler cannot work a result out in advance. */
static volatile uint64_t outputs = 50000000, rounds = 600, term = 36, sorts = 200;

static uint64_t alu(void) {
  uint64_t x = 1, sum = 0;
  for (uint64_t left = outputs; left > 0; left--) {
    x ^= x << 13;
    x ^= x >> 7;
    x ^= x << 17;
    sum += x;
  }
  return sum;
}

static uint64_t memory(void) {
  static uint8_t sieve[32768];
  uint64_t primes = 0;
  for (uint64_t left = rounds; left > 0; left--) {
    for (size_t n = 0; n < sizeof sieve; n++) sieve[n] = 1;
    for (size_t n = 2; n < sizeof sieve; n++) {
      if (!sieve[n]) continue;
      primes++;
      for (size_t multiple = n; multiple < sizeof sieve; multiple += n) sieve[multiple] = 0;
    }
  }
  return primes;
}

/* The sieve, which also counts the workload's steps and adds to a counter at every 256th. It has no
   handler, flags or checks, so it shows what the interruptions alone cost the host's processor. */
static uint64_t interrupted(void) {
  static uint8_t sieve[32768];
  static volatile uint64_t ticks;
  uint64_t primes = 0;
  int64_t fuel = 256;
#define STEPS(count) if (__builtin_expect((fuel -= count) < 0, 0)) ticks++, fuel += 256
  for (uint64_t left = rounds; left > 0; left--) {
    for (size_t n = 0; n < sizeof sieve; n++) {
      sieve[n] = 1;
      STEPS(5);
    }
    for (size_t n = 2; n < sizeof sieve; n++) {
      STEPS(7);
      if (!sieve[n]) continue;
      primes++;
      STEPS(2);
      for (size_t multiple = n; multiple < sizeof sieve; multiple += n) {
        sieve[multiple] = 0;
        STEPS(4);
      }
    }
  }
  return primes;
}

static uint64_t sort(void) {
  static uint32_t words[1001];
  uint64_t x = 1, sum = 0;
  for (uint64_t left = sorts; left > 0; left--) {
    for (size_t count = 0; count < 1000; count++) {
      x ^= x << 13;
      x ^= x >> 7;
      x ^= x << 17;
      uint32_t drawn = x >> 32;
      size_t at = count;
      for (; drawn < words[at]; at--) words[at + 1] = words[at];
      words[at + 1] = drawn;
    }
    sum += words[500];
  }
  return sum;
}

/* Makes each of the 48 million calls, as the workload does. */
__attribute__((noinline)) static uint64_t calls(uint64_t n) {
  if (n < 2) return n;
  uint64_t sum = calls(n - 1) + calls(n - 2);
  __asm__ volatile("" : "+r"(sum));
  return sum;
}

/* Left to itself, the compiler inlines this and shares equal calls, so that most are never made. */
static uint64_t folded(uint64_t n) { return n < 2 ? n : folded(n - 1) + folded(n - 2); }

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  volatile uint64_t result = !strcmp(argv[1], "alu")           ? alu()
                             : !strcmp(argv[1], "memory")      ? memory()
                             : !strcmp(argv[1], "interrupted") ? interrupted()
                             : !strcmp(argv[1], "sort")        ? sort()
                             : !strcmp(argv[1], "calls")       ? calls(term)
                                                               : folded(term);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%" PRIu64 " %f\n", result,
         (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
  return 0;
}
