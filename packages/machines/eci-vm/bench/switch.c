/*
 * The baseline: a plain switch interpreter of the instructions that the workloads use.
 *
 * It is given every advantage. Its instructions are decoded beforehand, with jumps as indexes; it
 * has no budget; and its memory is one flat range. It does check accesses and both stacks.
 *
 * Reads a line for each instruction: its name and three operands. Prints R1 at the first SYSCALL,
 * and the milliseconds.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define INSTRUCTIONS(X)                                                                            \
  X(MOV) X(MOVC) X(MOVI) X(CLR) X(INC) X(DEC) X(ADD) X(ADD2) X(ADDI) X(XOR2) X(MULI) X(MACI)       \
  X(NOT) X(ZEXTB) X(SLLI) X(SRLI) X(TESTB) X(LDUB) X(LDWAX) X(STB) X(STWAX) X(JEQ) X(JLT) X(JLTU)  \
  X(JGEU) X(JNEC) X(JLTC) X(JLTUC) X(CALL) X(ENTER0) X(RETURN) X(SYSCALL)
#define AS_ENUM(name) name,
#define AS_TEXT(name) #name,

enum Op { INSTRUCTIONS(AS_ENUM) OP_COUNT };
static const char *const NAMES[] = {INSTRUCTIONS(AS_TEXT)};

enum { DATA_BASE = 0x1000000, DATA_SIZE = 1 << 20, REGISTERS = 16384, MAX_CODE = 4096 };

typedef struct {
  uint32_t op, a, b, c;
} Instruction;

static Instruction code[MAX_CODE];
static uint32_t file[REGISTERS];
static const Instruction *control[REGISTERS / 16];
static _Alignas(4) uint8_t memory[DATA_SIZE];

static void fail(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

static inline void *at(uint32_t address, uint32_t size) {
  uint32_t offset = address - DATA_BASE;
  if (offset >= DATA_SIZE || offset % size != 0) fail("bad access");
  return memory + offset;
}

static uint32_t run(void) {
  uint32_t *r = file;
  size_t depth = 0;
  for (const Instruction *next = code;;) {
    const Instruction *i = next++;
    switch (i->op) {
      case MOV: r[i->b] = r[i->a]; break;
      case MOVC:
      case MOVI: r[i->b] = i->a; break;
      case CLR: r[i->a] = 0; break;
      case INC: r[i->a]++; break;
      case DEC: r[i->a]--; break;
      case ADD: r[i->c] = r[i->a] + r[i->b]; break;
      case ADD2: r[i->b] += r[i->a]; break;
      case ADDI: r[i->c] = r[i->a] + i->b; break;
      case XOR2: r[i->b] ^= r[i->a]; break;
      case MULI: r[i->c] = r[i->a] * i->b; break;
      case MACI: r[i->c] += r[i->a] * i->b; break;
      case NOT: r[i->b] = ~r[i->a]; break;
      case ZEXTB: r[i->b] = (uint8_t)r[i->a]; break;
      case SLLI: r[i->c] = r[i->a] << i->b; break;
      case SRLI: r[i->c] = r[i->a] >> i->b; break;
      case TESTB: r[i->c] = r[i->a] >> i->b & 1; break;
      case LDUB: r[i->c] = *(uint8_t *)at(r[i->a] + r[i->b], 1); break;
      case LDWAX: memcpy(&r[i->c], at(i->a + 4 * r[i->b], 4), 4); break;
      case STB: *(uint8_t *)at(r[i->b] + r[i->c], 1) = r[i->a]; break;
      case STWAX: memcpy(at(i->b + 4 * r[i->c], 4), &r[i->a], 4); break;
      case JEQ: if (r[i->a] == r[i->b]) next = code + i->c; break;
      case JLT: if ((int32_t)r[i->a] < (int32_t)r[i->b]) next = code + i->c; break;
      case JLTU: if (r[i->a] < r[i->b]) next = code + i->c; break;
      case JGEU: if (r[i->a] >= r[i->b]) next = code + i->c; break;
      case JNEC: if (r[i->a] != i->b) next = code + i->c; break;
      case JLTC: if ((int32_t)r[i->a] < (int32_t)i->b) next = code + i->c; break;
      case JLTUC: if (r[i->a] < i->b) next = code + i->c; break;
      case CALL:
        if (depth == REGISTERS / 16) fail("the control stack is full");
        control[depth++] = next;
        next = code + i->a;
        break;
      case ENTER0:
        if (r == file + REGISTERS - 32) fail("the register file is full");
        r += 16;
        r[16] = r[0];
        break;
      case RETURN:
        if (depth == 0 || r == file) fail("nothing to return to");
        r -= 16;
        next = control[--depth];
        break;
      case SYSCALL: return r[1];
    }
  }
}

int main(void) {
  char name[16];
  for (Instruction *i = code; i < code + MAX_CODE; i++) {
    if (scanf("%15s %u %u %u", name, &i->a, &i->b, &i->c) != 4) break;
    while (i->op < OP_COUNT && strcmp(name, NAMES[i->op]) != 0) i->op++;
    if (i->op == OP_COUNT) fail(name);
  }
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  uint32_t result = run();
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%u %f\n", result, (end.tv_sec - start.tv_sec) * 1e3 + (end.tv_nsec - start.tv_nsec) / 1e6);
  return 0;
}
