/* The algorithm of each Bril program, written in C. Usage: direct NAME N
   Prints what the program prints, and on standard error the milliseconds that it took. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define INT "%" PRId64

static int64_t parts(int64_t n, int64_t top) {
  if (top <= 1 || n <= 1) return 1;
  int64_t without = parts(n, top - 1);
  return n >= top ? parts(n - top, top) + without : without;
}

static void calls(int64_t n) { printf(INT "\n", parts(n, n)); }

static void int64(int64_t n) {
  const int64_t prime = 1000000007;
  uint64_t state = n, sum = 0, negatives = 0;
  for (int64_t i = 0; i < n; i++) {
    state = state * ((1481765933ull << 32) + 1284865837) + 1442695040888963;
    sum = sum * prime + (int64_t)state % prime;
    negatives += (int64_t)state < 0;
  }
  printf(INT " " INT " " INT "\n", state, sum, negatives);
}

static double *filled(int64_t size, double x) {
  double *cells = malloc(size * sizeof *cells);
  for (int64_t i = 0; i < size; i++) cells[i] = x = x * (1 - x) * 3.9;
  return cells;
}

static void matrix(int64_t n) {
  double *a = filled(n * n, 0.3), *b = filled(n * n, 0.7), *c = malloc(n * n * sizeof *c);
  double total = 0;
  for (int64_t i = 0; i < n; i++) {
    for (int64_t j = 0; j < n; j++) {
      double sum = 0;
      for (int64_t k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      total += c[i * n + j] = sum;
    }
  }
  printf("%.17f %.17f\n", total, c[n * n - 1]);
  free(a), free(b), free(c);
}

static void sieve(int64_t n) {
  bool *flags = malloc(n);
  int64_t count = 0, sum = 0, last = 0;
  for (int64_t i = 0; i < n; i++) flags[i] = true;
  for (int64_t i = 2; i < n; i++) {
    if (!flags[i]) continue;
    count++, sum += i, last = i;
    for (int64_t j = i * i; j < n; j += i) flags[j] = false;
  }
  printf(INT " " INT " " INT "\n", count, sum, last);
  free(flags);
}

static void collatz(int64_t n) {
  int64_t longest = 0, best = 0;
  for (int64_t start = 1; start < n; start++) {
    int64_t length = 0;
    for (int64_t x = start; x != 1; length++) x = x % 2 == 0 ? x / 2 : 3 * x + 1;
    if (length > longest) longest = length, best = start;
  }
  printf(INT " " INT "\n", best, longest);
}

static int64_t *count(int64_t depth) {
  int64_t *node = malloc(2 * sizeof *node);
  node[0] = 1, node[1] = depth;
  if (depth == 0) return node;
  int64_t *left = count(depth - 1), *right = count(depth - 1);
  node[0] = left[0] + right[0] + 1;
  free(left), free(right);
  return node;
}

static void trees(int64_t n) {
  int64_t total = 0;
  for (; n > 0; n--) {
    int64_t *counts = count(12);
    total += counts[0];
    free(counts);
  }
  printf(INT "\n", total);
}

static void swap(int64_t *items, int64_t i, int64_t j) {
  int64_t first = items[i];
  items[i] = items[j], items[j] = first;
}

static void quicksort(int64_t *items, int64_t low, int64_t high) {
  if (low >= high) return;
  int64_t pivot = items[high], edge = low;
  for (int64_t i = low; i < high; i++)
    if (items[i] < pivot) swap(items, edge++, i);
  swap(items, edge, high);
  quicksort(items, low, edge - 1);
  quicksort(items, edge + 1, high);
}

static void sorting(int64_t n) {
  int64_t *items = malloc(n * sizeof *items), x = 1;
  for (int64_t i = 0; i < n; i++) items[i] = x = x * 48271 % 2147483647;
  quicksort(items, 0, n - 1);
  printf(INT " " INT " " INT "\n", items[0], items[n / 2], items[n - 1]);
  free(items);
}

static void paths(int64_t n) {
  int64_t **rows = malloc(n * sizeof *rows), total = 0;
  for (int64_t i = 0; i < n; i++) {
    rows[i] = malloc(n * sizeof **rows);
    for (int64_t j = 0; j < n; j++) rows[i][j] = (i * 7919 + j * j) % 1009 + 1;
  }
  for (int64_t k = 0; k < n; k++) {
    for (int64_t i = 0; i < n; i++) {
      int64_t *row = rows[i], *onward = rows[k], first = row[k];
      for (int64_t j = 0; j < n; j++)
        if (first + onward[j] < row[j]) row[j] = first + onward[j];
    }
  }
  for (int64_t i = 0; i < n; i++) {
    for (int64_t j = 0; j < n; j++) total += rows[i][j];
    free(rows[i]);
  }
  free(rows);
  printf(INT "\n", total);
}

static bool is_safe(const int64_t *rows, int64_t row, int64_t column) {
  for (int64_t i = 0; i < row; i++) {
    int64_t other = rows[i], distance = row - i;
    if (other == column || other == column - distance || other == column + distance) return false;
  }
  return true;
}

static int64_t place(int64_t *rows, int64_t row, int64_t n) {
  if (row == n) return 1;
  int64_t ways = 0;
  for (int64_t column = 0; column < n; column++) {
    if (!is_safe(rows, row, column)) continue;
    rows[row] = column;
    ways += place(rows, row + 1, n);
  }
  return ways;
}

static void queens(int64_t n) {
  int64_t *rows = malloc(n * sizeof *rows);
  printf(INT "\n", place(rows, 0, n));
  free(rows);
}

static int64_t escape(double x, double y) {
  int64_t count = 0;
  for (double re = 0, im = 0; count < 200 && re * re + im * im <= 4; count++) {
    double next = re * re - im * im + x;
    im = 2 * (re * im) + y;
    re = next;
  }
  return count;
}

static void mandelbrot(int64_t n) {
  int64_t total = 0;
  double y = -1.25;
  for (int64_t row = 0; row < n; row++, y += 0.005) {
    double x = -2;
    for (int64_t column = 0; column < n; column++, x += 0.005) total += escape(x, y);
  }
  printf(INT "\n", total);
}

static const struct {
  const char *name;
  void (*run)(int64_t);
} PROGRAMS[] = {
    {"calls", calls},     {"int64", int64}, {"matrix", matrix},   {"sieve", sieve},
    {"collatz", collatz}, {"trees", trees}, {"sorting", sorting}, {"paths", paths},
    {"queens", queens},   {"mandelbrot", mandelbrot},
};

int main(int count, char **arguments) {
  for (size_t index = 0; count == 3 && index < sizeof PROGRAMS / sizeof *PROGRAMS; index++) {
    if (strcmp(arguments[1], PROGRAMS[index].name) != 0) continue;
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    PROGRAMS[index].run(atoll(arguments[2]));
    clock_gettime(CLOCK_MONOTONIC, &end);
    fprintf(stderr, "%f\n", (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
    return 0;
  }
  return 2;
}
