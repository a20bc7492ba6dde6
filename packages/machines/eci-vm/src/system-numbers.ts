/** The operand of SYSCALL for each system call. */
export const SYSTEM_CALLS = {
  SYS_EXIT: 0x0001,
  SYS_PUTMSG: 0x0003,
  SYS_GETMSG: 0x0004,
  SYS_HEAPSIZE: 0x0100,
  SYS_STACKSIZE: 0x0200,
  SYS_CLIB: 0x0300,
  SYS_SYNCCALL: 0x1000,
} as const;

/** What a system call returns when it fails. */
export const ERRORS = {
  EPERM: -49,
  EINVAL: -50,
  ERRSYSCALLMSGQUEUE: -51,
  ERRHEAPSIZE: -52,
  ERRSTACKSIZE: -53,
} as const;

/** The `clibfunc` of each routine of Annex C. */
export const ROUTINES = {
  memmove: 0x2122,
  strcpy: 0x2123,
  strncpy: 0x2124,
  strcat: 0x2131,
  strncat: 0x2132,
  memcmp: 0x2141,
  strcmp: 0x2142,
  strncmp: 0x2144,
  memchr: 0x2151,
  strchr: 0x2152,
  strcspn: 0x2153,
  strpbrk: 0x2154,
  strrchr: 0x2155,
  strspn: 0x2156,
  strstr: 0x2157,
  memset: 0x2161,
} as const;
