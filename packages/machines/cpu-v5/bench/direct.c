/* The algorithm of each workload, written in C. Usage: direct NAME
   Prints the result and the milliseconds that it took. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Volatile, so that the compiler cannot work a result out in advance. */
static volatile uint64_t outputs = 50000000, rounds = 600, term = 36;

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
  volatile uint64_t result = !strcmp(argv[1], "alu")      ? alu()
                             : !strcmp(argv[1], "memory") ? memory()
                             : !strcmp(argv[1], "calls")  ? calls(term)
                                                          : folded(term);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%" PRIu64 " %f\n", result,
         (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
  return 0;
}
