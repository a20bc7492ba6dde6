/* A plain switch interpreter of CPU v4, for a little-endian host. Usage: switch PERIOD < IMAGE
   Prints R0, the milliseconds that it took, and the steps.

   It checks addresses and takes the timer. It does less than the package: it keeps no flag but Z,
   does not check encodings, and has no devices. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SP = 16, MMIO = 0xFE00 };

static uint8_t memory[0x10000 + 8];
static union {
  uint64_t integer[256];
  double real[256];
} registers;

static inline uint64_t checked(uint64_t address, unsigned width) {
  if (address >= MMIO || address % width != 0) exit(3);
  return address;
}

static inline uint64_t load(uint64_t address, unsigned width) {
  uint64_t value = 0;
  memcpy(&value, memory + checked(address, width), width);
  return value;
}

static inline void store(uint64_t address, unsigned width, uint64_t value) {
  memcpy(memory + checked(address, width), &value, width);
}

static uint64_t run(uint64_t period) {
  uint64_t *r = registers.integer;
  double *f = registers.real;
  uint64_t pc = 0x100, epc = 0, tick = period ? period : UINT64_MAX;
  int z = 0;
  r[SP] = MMIO - 1;
  for (uint64_t steps = 0;; steps++) {
    if (steps == tick) {
      tick += period;
      epc = pc;
      pc = load(2, 2);
    }
    const uint8_t *at = memory + (uint16_t)pc;
    unsigned d = at[1], a = at[2], b = at[3];
    int32_t imm;
    memcpy(&imm, at + 4, sizeof imm);
    pc += 8;
    switch (at[0]) {
      case 0x00: return steps + 1;
      case 0x01: r[d] = imm; break;
      case 0x02: r[d] = r[a]; break;
      case 0x10: z = !(r[d] = r[a] + r[b]); break;
      case 0x11: z = !(r[d] = r[a] - r[b]); break;
      case 0x12: z = r[a] == r[b]; break;
      case 0x13: z = !(r[d] = r[a] & r[b]); break;
      case 0x14: z = !(r[d] = r[a] | r[b]); break;
      case 0x15: z = !(r[d] = r[a] ^ r[b]); break;
      case 0x16: z = !(r[d] = r[a] << (r[b] & 63)); break;
      case 0x17: z = !(r[d] = r[a] >> (r[b] & 63)); break;
      case 0x20: r[d] = load((uint16_t)imm, 1); break;
      case 0x21: store((uint16_t)imm, 1, r[a]); break;
      case 0x30: pc = (uint16_t)imm; break;
      case 0x31: pc += imm - 8; break;
      case 0x32: if (z) pc = (uint16_t)imm; break;
      case 0x33: if (z) pc += imm - 8; break;
      case 0x40: store(r[SP]--, 1, r[a]); break;
      case 0x41: r[d] = load(++r[SP], 1); break;
      case 0x42:
        store(r[SP] - 7, 8, __builtin_bswap64(pc));
        r[SP] -= 8;
        pc = (uint16_t)imm;
        break;
      case 0x43:
        pc = __builtin_bswap64(load(r[SP] + 1, 8));
        r[SP] += 8;
        break;
      case 0x52: epc = pc; pc = load(0, 2); break;
      case 0x53: pc = epc; break;
      case 0x60: r[d] = load((uint16_t)imm, 2); break;
      case 0x61: store((uint16_t)imm, 2, r[a]); break;
      case 0x62: r[d] = load((uint16_t)imm, 4); break;
      case 0x63: store((uint16_t)imm, 4, r[a]); break;
      case 0x64: r[d] = load((uint16_t)imm, 8); break;
      case 0x65: store((uint16_t)imm, 8, r[a]); break;
      case 0x66: r[d] = load(r[a] + imm, 1); break;
      case 0x67: store(r[a] + imm, 1, r[b]); break;
      case 0x68: r[d] = load(r[a] + imm, 2); break;
      case 0x69: store(r[a] + imm, 2, r[b]); break;
      case 0x6A: r[d] = load(r[a] + imm, 4); break;
      case 0x6B: store(r[a] + imm, 4, r[b]); break;
      case 0x6C: r[d] = load(r[a] + imm, 8); break;
      case 0x6D: store(r[a] + imm, 8, r[b]); break;
      case 0x70: f[d] = f[a] + f[b]; break;
      case 0x71: f[d] = f[a] - f[b]; break;
      case 0x72: f[d] = f[a] * f[b]; break;
      default: exit(3);
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 2 || fread(memory, 1, 0x10000, stdin) == 0) return 2;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  uint64_t steps = run(strtoull(argv[1], NULL, 10));
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%" PRIu64 " %f %" PRIu64 "\n", registers.integer[0],
         (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6, steps);
  return 0;
}
