type Row = [operands: string, meaning: string];

const unary = (result: string): Row => ["to, a", `Gives ${result}.`];
const binary = (result: string): Row => ["to, a, b", `Gives ${result}.`];

const RATIOS = { sin: "sine", cos: "cosine", tan: "tangent" };

function listTrigonometry(): Record<string, Row> {
  const rows = Object.entries({ "": "radians", d: "degrees" }).flatMap(
    ([suffix, unit]): [string, Row][] => [
      ...Object.entries(RATIOS).flatMap(([name, ratio]): [string, Row][] => [
        [`${name}${suffix}`, unary(`the ${ratio} of a, which is in ${unit}`)],
        [`${name}h${suffix}`, unary(`the hyperbolic ${ratio} of a, which is in ${unit}`)],
        [`a${name}${suffix}`, unary(`the angle in ${unit} whose ${ratio} is a`)],
      ]),
      [`atan2${suffix}`, binary(`the angle in ${unit} of the point whose y is a and whose x is b`)],
    ],
  );
  return Object.fromEntries(rows);
}

/** Each operation's operands and meaning. A comparison takes the place of the `?` in a meaning. */
export function listInstructions(): Record<string, Row> {
  const subset = "so many from a start. With none they are 0 and all the rest";
  return {
    add: binary("a + b"),
    sub: binary("a - b"),
    neg: unary("-a"),
    mul: binary("a × b"),
    div: binary("a / b, or 0 if b is 0"),
    mod: binary("the remainder of a / b, or a if b is 0"),
    and: binary("the bitwise and of a and b"),
    or: binary("the bitwise or of a and b"),
    xor: binary("the bitwise exclusive or of a and b"),
    not: unary("1 if a is 0, and else 0"),
    cmp: binary("1 if a is ? b, and else 0"),
    tst: unary("1 if a is ? 0, and else 0"),
    index: ["to, array, index", "Gives an element. An index outside the array is a fault."],
    replace: [
      "to, array, index, a",
      "Gives an array with a in the place of an element, or several.",
    ],
    arrsize: ["to, array", "Gives the number of an array's elements."],
    arrbuild: ["to, a, …", "Makes an array of elements, and of the elements of arrays."],
    arrsubset: ["to, array, start, count", `Gives an array's elements, ${subset}.`],
    arrinit: ["to, a, count", "Makes an array of so many copies of a."],
    mov: ["to, a", "Copies a, and converts it to the destination's type."],
    set: ["to, number", "Sets an integer to a number of 16 bits."],
    flatten: ["to, a", "Gives the bytes of a value as a string."],
    unflatten: ["to, error, text, default", "Reads a flattened value of the default's shape."],
    numtostring: ["to, a", "Writes a number in decimal."],
    stringtonum: [
      "to, end, text, start, default",
      "Reads a number from a string, and says where it ends.",
    ],
    strcat: ["to, text, …", "Joins strings."],
    strsubset: ["to, text, start, count", `Gives a string's characters, ${subset}.`],
    strtobytearr: ["to, text", "Gives a string's bytes without its closing zero."],
    bytearrtostr: ["to, array", "Adds a closing zero to bytes, which makes them a string."],
    jmp: ["label", "Jumps to a label of this clump."],
    brcmp: ["label, a, b", "Jumps if a is ? b."],
    brtst: ["label, a", "Jumps if a is ? 0."],
    syscall: [
      "call, cluster",
      "Calls the firmware. The cluster's fields are its arguments and results.",
    ],
    stop: ["a", "Ends the whole program, unless a is 0. With none it always does."],
    finclump: [
      "first, last",
      "Ends this clump, and fires a range of its dependents. With -1, -1 it fires none.",
    ],
    finclumpimmed: ["clump", "Ends this clump, and fires another."],
    acquire: ["mutex", "Takes a mutex, and waits while another clump has it."],
    release: ["mutex", "Gives a mutex up, to the clump that has waited longest."],
    subcall: ["clump, caller", "Calls a subroutine, and keeps this clump's number in a variable."],
    subret: ["caller", "Returns to the clump whose number is in a variable."],
    setin: ["a, port, inputProperty", "Sets a property of a sensor port, from 0 to 3."],
    setout: [
      "port, outputProperty, a",
      "Sets a property of motors. More pairs may follow. Flags makes them count.",
    ],
    getin: ["to, port, inputProperty", "Reads a property of a sensor port, from 0 to 3."],
    getout: ["to, port, outputProperty", "Reads a property of a motor port, from 0 to 2."],
    wait: ["to, milliseconds", "Sleeps. The destination, which may be none, gets the time before."],
    gettick: ["to", "Gives the milliseconds on the clock."],
    sqrt: unary("the square root of a"),
    abs: unary("the absolute value of a"),
    cmnt: unary("a with every bit inverted"),
    lsl: binary("a shifted left by b bits"),
    lsr: binary("a shifted right by b bits, with zeros brought in"),
    asl: binary("a shifted left by b bits"),
    asr: binary("a divided by 2 to the power b, with its sign"),
    rotl: binary("a rotated left by b bits"),
    rotr: binary("a rotated right by b bits"),
    waiti: ["number", "Sleeps for a number of milliseconds."],
    waitv: ["milliseconds", "Sleeps for the milliseconds in a variable."],
    sign: unary("-1, 0 or 1, as a is below, at or above 0"),
    stopclump: ["clump", "Stops a clump."],
    startclump: ["clump", "Starts a clump, unless it is running or waiting."],
    priority: [
      "clump, number",
      "Sets how many instructions a clump runs in a turn, which is 20 at first.",
    ],
    fmtnum: ["to, format, a", "Writes a number by a format of C's printf."],
    arrop: [
      "number, to, array, start, count",
      "By the number: 0 sum, 1 mean, 2 sum of squares, 3 deviation, 4 least, 5 greatest, 6 sort, 7 upper case, 8 lower case.",
    ],
    ceil: unary("a rounded up"),
    floor: unary("a rounded down"),
    trunc: unary("a rounded towards zero"),
    frac: unary("what a has after the point"),
    exp: unary("e to the power a"),
    log: unary("the natural logarithm of a"),
    log10: unary("the logarithm of a to the base 10"),
    pow: binary("a to the power b"),
    muldiv: ["to, a, b, c", "Gives a × b / c, with no overflow in between."],
    addrof: ["to, a, number", "Gives a variable's offset in the dataspace."],
    finclumpvar: ["a", "Ends this clump, and fires the one whose number is in a."],
    subcallvar: ["a, caller", "Calls the subroutine whose number is in a."],
    stopclumpvar: ["a", "Stops the clump whose number is in a."],
    startclumpvar: ["a", "Starts the clump whose number is in a."],
    jmpabsvar: ["offset", "Jumps to the word of this clump that a variable says."],
    brcmpabsvar: [
      "offset, a, b",
      "Jumps to the word of this clump that a variable says, if a is ? b.",
    ],
    brtstabsvar: [
      "offset, a",
      "Jumps to the word of this clump that a variable says, if a is ? 0.",
    ],
    ...listTrigonometry(),
  };
}
