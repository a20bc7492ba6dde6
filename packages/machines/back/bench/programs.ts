export interface Workload {
  name: string;
  source: string;
  seed?: number;
}

const relay = (id: number, next: number, rounds: number): string =>
  `t${id} [ ${rounds} 0 do ${next} recv 1 + send loop ]`;

const RING_SIZE = 50;
const RING_LAPS = 20_000;
const RING = [
  `first [ 0 ${RING_LAPS} 0 do 1 swap send recv loop . ]`,
  ...Array.from({ length: RING_SIZE - 1 }, (_, at) =>
    relay(at + 1, (at + 2) % RING_SIZE, RING_LAPS),
  ),
].join("\n");

const PIPELINE = `
  counter [ 0 500000 0 do 1 + dup 1 swap send loop ]
  squarer [ 500000 0 do 2 recv dup * 1000003 % send loop ]
  adder [ 0 500000 0 do recv + loop . ]`;

/** Two workers answer a master's batches of two, and it keeps the answers in memory. */
const FARM = `
  : work 200000 0 do 0 2 recv# * 7 + 9973 % send loop ;
  master [ 8000 alloc ~table 0 ~n 200000 0 do
    1 @n send 1 3 send 2 @n send 2 5 send
    2 recv# + @n 1000 % 8 * @table + dup ~at read + @at write
    @n 1 + ~n
  loop @table read . ]
  left [ work ] right [ work ]`;

export const ARITHMETIC: Workload[] = [
  { name: "a sum", source: "main [ 0 ~i 0 20000000 0 do @i 1 + dup ~i + loop . ]" },
  {
    name: "Collatz chains",
    source: `main [ 1 ~start 1 ~n 0 ~odd 4000000 0 do
      @n 2 % ~odd
      @odd if @n 3 * 1 + ~n then
      1 @odd - if @n 2 / ~n then
      1 @n / if @start 1 + dup ~start ~n then
    loop @start . ]`,
  },
  {
    name: "Fibonacci and powers, in two threads",
    source: `fibonacci [ 0 1 4000000 0 do swap over + 1000000007 % loop . ]
      powers [ 0 1 4000000 0 do 48271 * 99991 % dup rot + swap loop drop . ]`,
  },
  {
    name: "sums of digits",
    source: `: digit dup 10 % @sum + ~sum 10 / ;
      main [ 0 ~sum 0 2000000 0 do 1 + dup digit digit digit digit digit digit drop loop @sum . ]`,
  },
];

export const MESSAGES: Workload[] = [
  { name: "a pipeline", source: PIPELINE },
  { name: "a pipeline, with a seed", source: PIPELINE, seed: 7 },
  { name: "a ring of 50", source: RING },
  { name: "a master and two workers", source: FARM },
];
