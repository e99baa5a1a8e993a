// The little of WebAssembly's binary format that the compiler writes: https://webassembly.github.io/spec/core/binary/

/** Bytes, nested as they are written, and flattened once. */
export type Code = number | readonly Code[];

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

const simd = (opcode: number): number[] => [0xfd, ...unsigned(opcode)];

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number): Code => [0x21, unsigned(index)],
  tee: (index: number): Code => [0x22, unsigned(index)],
};

export const control = {
  when: (test: Code, body: Code): Code => [test, 0x04, 0x40, body, 0x0b],
  repeatWhile: (body: Code, test: Code): Code => [0x03, 0x40, body, test, 0x0d, 0, 0x0b],
  call: (index: number): Code => [0x10, unsigned(index)],
};

export const i32 = {
  const: (value: number): Code => [0x41, signed(value)],
  add: 0x6a,
  and: 0x71,
  less: 0x49,
  /** Reads a float, and drops its fraction. */
  loadFloat: [0x2a, 2, 0, 0xa9],
};

export const v128 = {
  load: (address: number): Code => [i32.const(0), simd(0), 4, unsigned(address)],
  store: (address: number, value: Code): Code => [i32.const(0), value, simd(11), 4, unsigned(address)],
  loadSplat: (base: Code, offset: number): Code => [base, simd(9), 2, unsigned(offset)],
  select: simd(82),
};

/** `min` and `max` are the forms that are one instruction, and return the first operand where either is NaN. */
export const f32x4 = {
  greater: simd(68),
  floor: simd(104),
  sqrt: simd(227),
  add: simd(228),
  subtract: simd(229),
  multiply: simd(230),
  divide: simd(231),
  min: simd(234),
  max: simd(235),
  fromIntegers: simd(250),
};

export const i32x4 = { shiftLeft: simd(171), shiftRight: simd(172), subtract: simd(177) };

/** It takes two integers, which are its locals 0 and 1, and returns nothing. Its `vectors` are the locals after them. */
export interface WasmFunction {
  readonly name?: string;
  readonly vectors: number;
  readonly code: Code;
}

/** A module that imports `host.memory`, and exports the functions that have names. */
export function moduleOf(functions: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
  const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
  const text = (name: string): Code => list([...new TextEncoder().encode(name)]);
  const sized = (code: Code): Code => list(flattened(code));
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const exported = functions.flatMap(({ name }, i) => (name ? [[text(name), 0, unsigned(i)]] : []));
  const bodies = functions.map(({ vectors, code }) => sized([list([[unsigned(vectors), 0x7b]]), code, 0x0b]));
  return Uint8Array.from(
    flattened([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [[0x60, list([0x7f, 0x7f]), list([])]]),
      section(2, [[text("host"), text("memory"), 2, 0, 1]]),
      section(3, Array(functions.length).fill(0)),
      section(7, exported),
      section(10, bodies),
    ]),
  );
}

function flattened(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flattened(part, bytes);
  return bytes;
}
