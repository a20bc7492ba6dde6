import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, hex, thrownBy, utf8 } from "#testing/bytes";
import { assemble, createMachine, DecodeError, encodeCode, messageHost } from "../src/index.js";
import { BASE, ENGINES, example, run, start, TINY } from "./running.js";

describe.each(ENGINES)("the examples, on the %s engine", (engine) => {
  it("crc32 agrees with zlib", () => {
    const host = messageHost();
    const machine = start(example("crc32"), host, { engine });
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 300, size: "max" }), (payload) => {
        host.send({ payload });
        expect(machine.run().status).toBe("waiting");
        expect(Buffer.from(host.receive().payload).readUInt32LE()).toBe(crc32(payload));
      }),
    );
  });

  it.each([0, 1, 2, 25])("fibonacci of %d agrees with Binet's formula", (n) => {
    const calls = [];
    const syncCall = ({ tag, args }) => (calls.push([tag, args[0]]), n);
    expect(start(example("fibonacci"), { syncCall }, { engine }).run().exitCode).toBe(0);
    expect(calls[1]).toEqual([2, Math.round(((1 + 5 ** 0.5) / 2) ** n / 5 ** 0.5)]);
  });

  it("echo waits without taking a step, resumes, and is refused when the host is full", () => {
    const host = messageHost({ capacity: 2 });
    const machine = start(example("echo"), host, { engine });
    expect(machine.run()).toEqual({ status: "waiting", reason: "input" });
    expect([machine.run().status, machine.steps, machine.pc]).toEqual(["waiting", 0, 0]);
    const message = { tag: 0xfedcba98, flags: 3, id: 9, payload: utf8("hello") };
    for (let count = 0; count < 3; count++) host.send(message);
    expect(machine.run()).toEqual({ status: "halted", exitCode: 51 });
    expect([host.receive(), host.receive(), host.receive()]).toEqual([
      { ...message, assignedId: 0 },
      { ...message, assignedId: 1 },
      undefined,
    ]);
  });
});

describe("messages", () => {
  const receive = (message, options) => {
    const machine = start("SYSCALL SYS_GETMSG | SYSCALL 1", { getMessage: () => message }, options);
    return machine.readMemory(machine.run().exitCode, 14);
  };
  const message = { tag: 0x0102, id: 5, payload: hex("aabb") };

  it("are laid out as the header says", () => {
    expect(receive(message)).toEqual(hex("02010000 0000 0500 02000000 aabb"));
    const messageHeader = Object.entries({ length: 1, id: 1, tag: 2 });
    expect(receive(message, { messageHeader }).subarray(0, 6)).toEqual(hex("02 05 0201 aabb"));
  });

  it("that do not fit are the host's error, and are never cut", () => {
    expect(() => receive({ flags: 65536 })).toThrow("message.flags: expected an integer from 0");
    expect(() => receive(message, { messageHeader: [["length", 4]] })).toThrow("no such field");
    expect(() => receive({ payload: new Uint8Array(37) }, { vmReservedSize: 64 })).toThrow(
      "at most 36",
    );
  });

  it("from the client are checked", () => {
    const put = (length) =>
      run(`MOVI m, r1 | SYSCALL SYS_PUTMSG | SYSCALL 1 | .data | m: .word 0, 0, ${length}`);
    expect(put(-1).registers.r1).toBe(-50);
    expect(put(1).stop.fault.code).toBe("unmapped-access");
  });

  it("let a synchronous call use memory, but only the client's", () => {
    const syncCall = ({ args: [address], read, write }) => {
      expect([read(address, 5), read(0, 1), read(address, -1)]).toEqual(Array(3).fill(undefined));
      expect(write(address + 1, hex("01020304"))).toBe(false);
      return write(address, read(address, 4).reverse()) ? -7 : 0;
    };
    const source = 'MOVI d, r2 | SYSCALL SYS_SYNCCALL | SYSCALL 1 | .data | d: .ascii "abcd"';
    const machine = start(source, { syncCall });
    expect(machine.run().exitCode).toBe(2 ** 32 - 7);
    expect(machine.readMemory(BASE, 4)).toEqual(utf8("dcba"));
  });
});

it("answers an unknown call or routine with EPERM", () => {
  expect(run("SYSCALL 2 | SYSCALL 1").registers.r1).toBe(-49);
  expect(run("MOVC 0x2121, r1 | SYSCALL SYS_CLIB | SYSCALL 1").registers.r1).toBe(-49);
});

describe("heap and stack", () => {
  const options = { addressableDataSize: 4096, vmReservedSize: 96, defaultStackSize: 1000 };
  const DATA = ".data | .byte 1 | .bss | .space 5";

  it.each([
    ["HEAP", 0, 12],
    ["HEAP", 2988, 3000],
    ["HEAP", 2992, -52],
    ["HEAP", 6, -52],
    ["HEAP", -4, -52],
    ["STACK", 0, 4000],
    ["STACK", 3988, 12],
    ["STACK", 3992, -53],
    ["STACK", 2, -53],
  ])("SYS_%sSIZE(%d) gives %d", (area, size, result) => {
    const source = `MOVI ${size}, r1 | SYSCALL SYS_${area}SIZE | SYSCALL 1 | ${DATA}`;
    expect(run(source, options).registers.r1).toBe(result);
  });

  it("keep what stays mapped, and bring in only zeros", () => {
    const request = fc.tuple(
      fc.boolean(),
      fc.nat(500).map((words) => 4 * words),
    );
    const check = (requests) => {
      const flat = new Uint8Array(4096);
      const sizes = { heap: 0, stack: 1000 };
      const ranges = () => [
        [0, sizes.heap],
        [4000 - sizes.stack, 4096],
      ];
      let mark = 0;
      const syncCall = ({ read, write }) => {
        for (const [from, to] of ranges()) {
          expect(Buffer.compare(read(BASE + from, to - from), flat.subarray(from, to))).toBe(0);
          write(BASE + from, flat.fill(++mark, from, to).subarray(from, to));
        }
      };
      const lines = requests.map(
        ([isHeap, size]) =>
          `MOVC ${size}, r1 | SYSCALL SYS_${isHeap ? "HEAP" : "STACK"}SIZE | SYSCALL SYS_SYNCCALL`,
      );
      const machine = start(`.exact\n${lines.join("\n")}`, { syncCall }, options);
      for (const [isHeap, size] of requests) {
        sizes[isHeap ? "heap" : "stack"] = size;
        flat.fill(0, sizes.heap, 4000 - sizes.stack);
        expect(machine.run(3).status).toBe("budget");
      }
    };
    fc.assert(fc.property(fc.array(request), check), { numRuns: 60 });
  });

  it("can grow by megabytes while compiled code runs", () => {
    const { registers } = run(`MOVC 77, r3 | STFP r3, -4 | top: ADDI r2, 0x100000, r2 | MOV r2, r1
      SYSCALL SYS_HEAPSIZE | STWI r2, r1, 0xfffffc | INC r4 | JLTC r4, 8, top
      LDFP -4, r5 | LDWI r9, 0x10ffffc, r6 | SYSCALL 1`);
    expect(registers).toMatchObject({ r1: 0x800000, r5: 77, r6: 0x100000 });
  });
});

describe("the C library", () => {
  const [A, B] = [BASE, BASE + 16];
  function call(number, data, args) {
    const moves = [number, ...args].map((value, at) => ({ op: "MOVI", operands: [value, at + 1] }));
    const calls = [0x300, 1].map((id) => ({ op: "SYSCALL", operands: [id] }));
    const machine = createMachine({ code: encodeCode([...moves, ...calls]), data }, {}, TINY);
    const stop = machine.run();
    const memory = Buffer.from(machine.readMemory(A, 16)).toString("latin1");
    return { result: stop.fault?.code ?? stop.exitCode | 0, memory };
  }
  const pad = (text) => `${text}\0`.padEnd(16, "#");
  const withStrings = (number, a, b, ...args) =>
    call(number, Buffer.from(pad(a) + pad(b), "latin1"), args);
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\xe9"), maxLength: 7 });
  const pointer = (index) => (index < 0 ? 0 : A + index);
  const order = (a, b) => Number(a > b) - Number(a < b);
  const over = (a, start) => start + pad(a).slice(start.length);

  it("agrees with JavaScript's strings", () => {
    const check = (a, b, n, c) => {
      const two = (number) => withStrings(number, a, b, A, B, n);
      const one = (number) => withStrings(number, a, b, A, 0x100 + c.charCodeAt(0), n);
      const stored = (memory) => ({ result: A, memory: over(a, memory) });
      expect(two(0x2122)).toEqual(stored(pad(b).slice(0, n)));
      expect(two(0x2123)).toEqual(stored(`${b}\0`));
      expect(two(0x2124)).toEqual(stored(b.slice(0, n) + (b.length === n ? "" : "\0")));
      expect(two(0x2131)).toEqual(stored(`${a}${b}\0`));
      expect(two(0x2132)).toEqual(stored(`${a}${b.slice(0, n)}\0`));
      expect(one(0x2161)).toEqual(stored(c.repeat(n)));
      expect(Math.sign(two(0x2141).result)).toBe(order(pad(a).slice(0, n), pad(b).slice(0, n)));
      expect(Math.sign(two(0x2142).result)).toBe(order(a, b));
      expect(Math.sign(two(0x2144).result)).toBe(order(a.slice(0, n), b.slice(0, n)));
      expect(one(0x2151).result).toBe(pointer(pad(a).slice(0, n).indexOf(c)));
      expect(one(0x2152).result).toBe(pointer(`${a}\0`.indexOf(c)));
      expect(one(0x2155).result).toBe(pointer(`${a}\0`.lastIndexOf(c)));
      expect(two(0x2153).result).toBe(a.match(`^[^${b}]*`)[0].length);
      expect(two(0x2154).result).toBe(pointer(a.search(`[${b}]`)));
      expect(two(0x2156).result).toBe(a.match(`^[${b}]*`)[0].length);
      expect(two(0x2157).result).toBe(pointer(a.indexOf(b)));
    };
    fc.assert(fc.property(text, text, fc.nat(9), fc.constantFrom("a", "\xe9", "\0"), check), {
      numRuns: 100,
    });
  });

  it("faults, and writes nothing, where C would go wrong", () => {
    const data = utf8("abc\0efgh");
    const refused = (result) => ({ result, memory: "abc\0efgh" });
    expect(call(0x2123, data, [A + 1, A])).toEqual(refused("overlapping-strings"));
    expect(call(0x2123, data, [A + 5, A])).toEqual(refused("unmapped-access"));
    expect(call(0x2142, data, [A + 4, A + 4])).toEqual(refused("unmapped-access"));
    expect(call(0x2161, data, [A, 0, -1])).toEqual(refused("unmapped-access"));
    expect(call(0x2151, data, [A, 0x68, -1]).result).toBe(A + 7);
  });

  it("searches in linear time", () => {
    const data = new Uint8Array(3_000_002).fill(97, 0, -1).fill(0, 2_000_000, 2_000_001);
    data[3_000_000] = 98;
    expect(call(0x2157, data, [A, A + 2_000_001]).result).toBe(0);
  });
});

describe("the sandbox", () => {
  it("shares nothing between instances, or with the program's bytes", () => {
    const code = encodeCode([{ op: "STWI", operands: [16, 1, BASE] }]);
    const program = { code, data: new Uint8Array(4) };
    const [first, second] = [createMachine(program), createMachine(program)];
    code.fill(0);
    first.run();
    expect(first.readMemory(BASE, 4)).toEqual(hex("0000ff02"));
    expect([second.readMemory(BASE, 4), program.data]).toEqual([hex("00000000"), hex("00000000")]);
  });

  it.each([
    [{ registerFileSize: 40 }, "registerFileSize must be a multiple of 16, but is 40"],
    [{ codeSize: 1 }, "the code has 2 bytes, but codeSize is 1"],
    [{ minRam: 64, defaultStackSize: 64 }, "4 bytes of data and 64 of stack do not fit"],
    [{ vmReservedSize: 2 ** 26 }, "vmReservedSize must be an integer from 64 to 33554432"],
    [{ messageHeader: [["tag", 4]] }, "messageHeader must have a length"],
    [{ engine: "fast" }, "engine must be"],
  ])("refuses %j", (options, message) => {
    const error = thrownBy(() => start("INC r1 | .data | .byte 1", {}, options));
    expect(error).toMatchObject({ name: "OptionError", message: expect.stringContaining(message) });
  });

  it("fits its defaults to a small address space", () => {
    expect(run("SYSCALL 1", { addressableDataSize: 4096 }).stop.status).toBe("halted");
  });
});

describe("snapshots", () => {
  const stored = (name) => new Uint8Array(readFileSync(new URL(`stored/${name}`, import.meta.url)));
  const { bytes: file } = assemble(stored("sum.ecis"));
  const machine = (options) => createMachine(file, {}, options);

  it("of version 1 still open", () => {
    const restored = machine();
    restored.restore(stored("sum.1.snapshot"));
    expect(restored.steps).toBe(200);
    expect(restored.run()).toEqual({ status: "halted", exitCode: 5050 + 1234 });
  });

  it("are refused, or are safe to run, whatever their state says", () => {
    const check = (bytes) => {
      if (bytes.length > 4) {
        Buffer.from(bytes.buffer).writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
      }
      const target = machine(TINY);
      try {
        target.restore(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
      }
      expect(["halted", "fault", "budget"]).toContain(target.run(2000).status);
    };
    fc.assert(fc.property(damaged(fc.constant(machine(TINY).snapshot())), check));
  });
});
