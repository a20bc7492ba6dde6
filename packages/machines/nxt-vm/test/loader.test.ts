// The expected values are worked out from the source of the enhanced firmware 1.32.
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { createMachine } from "../src/index.js";
import { compiler, HEX, outputOf } from "./nbc.js";

const more = `${HEX} LoaderExecuteFunctionType args;
  void Do(byte command, string name, long length) {
    args.Cmd = command; args.Filename = name; args.Length = length;
    SysLoaderExecuteFunction(args); Hex(args.Result);
  }
  void On(byte command, byte file, long length) {
    byte name[]; ArrayBuild(name, file); Do(command, ByteArrayToStr(name), length);
  }
  void Room(int size) { ArrayInit(args.Buffer, 0, size); }
  void Fill(string text) { args.Buffer = text; }
  void Show() { byte all[]; all = args.Buffer; int n = 0; while (all[n] != 0) n++; Say(SubStr(all, 0, n)); }
  void Size() { Put(args.Length); }`;
const bytes = (text) => new TextEncoder().encode(text);

describeWith(["nbc"], "LoaderExecuteFunction", () => {
  const { compile, start, finish, run } = compiler({ firmware: "enhanced", more });
  const files = [["old.txt", bytes("abcdefgh")]];

  it("writes, appends to and crops a data file, with the handle in each status", () => {
    const body = `Do(LDR_CMD_OPENWRITEDATA, "a.dat", 10); Fill("xyz"); On(LDR_CMD_WRITE, 2, 3);
      Do(LDR_CMD_OPENAPPENDDATA, "a.dat", 0); On(LDR_CMD_CLOSE, 2, 0); On(LDR_CMD_CLOSE, 2, 0);
      Do(LDR_CMD_OPENAPPENDDATA, "A.DAT", 0); Size(); On(LDR_CMD_WRITE, 2, 2);
      On(0xd4, 2, 0); Size(); On(LDR_CMD_CROPDATAFILE, 2, 0);
      Do(LDR_CMD_OPENAPPENDDATA, "a.dat", 0); On(LDR_CMD_WRITE, 2, 1); Size();`;
    const brick = start(body);
    expect(finish(brick)).toBe("2 2 8b03 2 8802 2 7 2 2 3 2 8e02 9302 0");
    expect(brick.files().get("a.dat")).toEqual(bytes("xyzxy"));
  });

  it("reads and seeks", () => {
    const body = `Room(9); Do(LDR_CMD_OPENREAD, "old.*", 0); Size();
      On(LDR_CMD_SEEKFROMEND, 2, -3); On(LDR_CMD_SEEKFROMCURRENT, 2, -1); On(LDR_CMD_READ, 2, 8);
      Size(); Show(); On(LDR_CMD_SEEKFROMSTART, 2, 9); On(LDR_CMD_SEEKFROMSTART, 2, 1);
      On(0xd4, 2, 0); Size(); On(LDR_CMD_READ, 3, 1); Do(LDR_CMD_OPENREAD, "none", 0);`;
    expect(run(body, { files })).toBe("2 8 2 2 8502 4 efgh 9c02 2 2 1 9303 8703");
  });

  it("keeps a system file only if it was written exactly, and shows it only once closed", () => {
    const body = `Fill("xyz"); Do(LDR_CMD_OPENWRITE, "short", 3); On(LDR_CMD_WRITE, 2, 2); On(LDR_CMD_CLOSE, 2, 0);
      Do(LDR_CMD_OPENWRITE, "long", 2); On(LDR_CMD_WRITE, 2, 3); On(LDR_CMD_CLOSE, 2, 0);
      Do(LDR_CMD_OPENWRITE, "exact", 3); On(LDR_CMD_WRITE, 2, 3); Do(LDR_CMD_OPENREAD, "exact", 0);
      On(LDR_CMD_CLOSE, 2, 0); Do(LDR_CMD_OPENAPPENDDATA, "exact", 0); Do(LDR_CMD_OPENREADLINEAR, "exact", 0);
      Do(LDR_CMD_OPENWRITELINEAR, "whole", 1); On(LDR_CMD_WRITE, 2, 1); On(LDR_CMD_CLOSE, 2, 0);
      Do(LDR_CMD_OPENREADLINEAR, "whole", 0); Size();`;
    const brick = start(body);
    expect(finish(brick)).toBe("2 2 2 2 8402 2 2 2 8703 2 8d02 8602 2 2 2 2 1");
    expect([...brick.files().keys()]).toEqual(["whole", "exact", "out.txt"]);
  });

  it("finds the newest file first, with its capacity, and renames and deletes", () => {
    const body = `Room(20); Do(LDR_CMD_FINDFIRST, "*.txt", 0); Show(); Size();
      On(LDR_CMD_FINDNEXT, 2, 0); Show(); Size(); On(LDR_CMD_FINDNEXT, 2, 0); On(LDR_CMD_CLOSE, 2, 0);
      Fill("out.txt"); Do(LDR_CMD_RENAMEFILE, "old.txt", 0); Fill("new.txt"); Do(LDR_CMD_RENAMEFILE, "old.txt", 0);
      Do(LDR_CMD_DELETE, "out.txt", 0); Do(LDR_CMD_DELETE, "new.*", 0); Do(LDR_CMD_DELETE, "new.txt", 0);`;
    expect(run(body, { files })).toBe("2 out.txt 999 2 old.txt 8 8702 2 8f02 2 8b02 2 8702");
  });

  it("lists the modules, and reads and writes their maps", () => {
    const body = `Room(30); Do(LDR_CMD_FINDFIRSTMODULE, "*.*", 0); Show();
      Put(args.Buffer[22]); Put(args.Buffer[28] + 256 * args.Buffer[29]);
      Do(LDR_CMD_FINDFIRSTMODULE, "*.*", 0); Do(LDR_CMD_FINDNEXTMODULE, "", 0); Show();
      Do(LDR_CMD_CLOSEMODHANDLE, "", 0); Do(LDR_CMD_FINDFIRSTMODULE, "none.mod", 0);
      byte id[] = {1, 0, 12, 0}, write[] = {36, 0, 2, 0}, read[] = {4, 0, 0, 0, 0}; string ui = ByteArrayToStr(id);
      args.Buffer = write; Do(LDR_CMD_IOMAPWRITE, ui, 1); Put(Volume());
      args.Buffer = read; Do(LDR_CMD_IOMAPREAD, ui, 2); Put(args.Buffer[2] + 256 * args.Buffer[3]);
      Do(LDR_CMD_IOMAPREAD, ui, 41); Size(); Do(LDR_CMD_IOMAPREAD, "none", 1);`;
    expect(run(body)).toBe("0 Comm.mod 5 1900 8100 0 Input.mod 0 9000 0 2 0 9000 9100 0 9000");
  });

  it("does nothing for the commands that only come from outside, or for a resize", () => {
    const commands =
      "VERSIONS BOOTCMD SETBRICKNAME BTGETADR DEVICEINFO POLLCMDLEN POLLCMD BTFACTORYRESET RESIZEDATAFILE";
    const calls = commands.split(" ").map((name) => `On(LDR_CMD_${name}, 1, 5);`);
    const body = `Fill("same"); ${calls.join(" ")} Show(); Size(); Say(BrickDataName());`;
    expect(run(body).replaceAll("\0", "")).toBe("0 0 0 0 0 0 0 0 0 same 5 NXT");
  });

  it("erases every file, and closes every handle", () => {
    const body = `args.Cmd = LDR_CMD_DELETEUSERFLASH; SysLoaderExecuteFunction(args);
      CreateFile("out.txt", 9, handle); Put(handle);`;
    const brick = start(body, { files });
    expect(finish(brick)).toBe("1");
    expect([...brick.files().keys()]).toEqual(["out.txt"]);
  });

  it("faults where the firmware would overrun the buffer", () => {
    const { fault } = start(`Room(4); Do(LDR_CMD_FINDFIRST, "*.*", 0);`).run();
    expect(fault.message).toMatch(/^File error -1 .*needs 20 bytes in the buffer, which has 4$/);
  });

  it("goes on from a snapshot at any step", () => {
    const program = compile(`Room(30); Do(LDR_CMD_FINDFIRSTMODULE, "*.*", 0);
      Do(LDR_CMD_FINDFIRST, "*.txt", 0); Do(LDR_CMD_OPENWRITELINEAR, "new", 1); On(LDR_CMD_WRITE, 3, 2);
      On(LDR_CMD_CLOSE, 3, 0); Do(LDR_CMD_OPENREAD, "new", 0);
      On(LDR_CMD_FINDNEXT, 2, 0); Show(); Do(LDR_CMD_FINDNEXTMODULE, "", 0); Show();`);
    const load = () => createMachine(program, {}, { firmware: "enhanced", files });
    let brick = load();
    while (brick.run(7).status === "budget") {
      const snapshot = brick.snapshot();
      (brick = load()).restore(snapshot);
    }
    expect(outputOf(brick)).toBe("0 2 3 8403 3 8703 2 old.txt 0 Input.mod ");
  });

  it("scales a reading by the calibration files", () => {
    const body = `ComputeCalibValueType light; light.Name = "Light"; light.RawVal = 350;
      SysComputeCalibValue(light); Put(light.Result); Put(light.RawVal);`;
    expect(run(body, { files: [["Light.cal", Uint8Array.of(100, 0, 0x58, 2)]] })).toBe("0 50");
  });
});
