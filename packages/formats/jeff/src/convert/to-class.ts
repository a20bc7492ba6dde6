import type { Bytes } from "@vm/binary";
import * as java from "@vm/java-class";
import { blameClass, ClassError } from "../errors.js";
import { hasFlag } from "../flags.js";
import type { JeffClass, Member, Method } from "../model/index.js";
import { OBJECT, symbolicText } from "../names.js";
import { CLASS_VERSION, findDamagedExtra, joinFlags, unpackReflection, visible } from "./extras.js";
import { raiseBody } from "./raise.js";

// Old compilers set these flags where they mean nothing, and version 49 forbids them there.
const NOT_FOR_INTERFACES = java.AccessFlags.super;
const NOT_FOR_ABSTRACT_METHODS = java.AccessFlags.synchronized | java.AccessFlags.strict;

/** Translates a class to the model of a class file of version 49. Throws a `ClassError`. */
export function toClassFile(model: JeffClass): java.ClassFile {
  const { name } = model;
  const damaged = findDamagedExtra(model);
  if (damaged) throw new ClassError(name, undefined, damaged.reason);
  const reflection = unpackReflection(model);
  const convertField = memberConverter(name, reflection?.fields);
  const convertDeclaration = memberConverter(name, reflection?.methods);
  const convertMethod = (method: Method): java.Member => {
    const member = convertDeclaration(method);
    if (hasFlag(method, "abstract")) member.accessFlags &= ~NOT_FOR_ABSTRACT_METHODS;
    const refuse = (reason: string): never => {
      throw new ClassError(name, { name: method.name, descriptor: method.descriptor }, reason);
    };
    if (method.body) member.attributes.unshift({ kind: "Code", ...raiseBody(method.body, refuse) });
    return member;
  };

  const isInterface = hasFlag(model, "interface");
  return {
    ...CLASS_VERSION,
    accessFlags: joinFlags(model) & ~(isInterface ? NOT_FOR_INTERFACES : 0),
    name,
    superclass: isInterface ? OBJECT : model.superclass,
    interfaces: [...model.interfaces],
    fields: model.fields.map(convertField),
    methods: model.methods.map(convertMethod),
    attributes: visible(reflection, name),
    constantPool: [],
  };
}

/** As {@link toClassFile}, and encoded. A `ClassError` also names a method that grows too long. */
export function toClassBytes(model: JeffClass): Bytes {
  const file = toClassFile(model);
  try {
    return java.encode(file);
  } catch (error) {
    throw error instanceof java.EncodeError ? blameClass(file, error) : error;
  }
}

function memberConverter(
  className: string,
  reflected: java.Member[] = [],
): (member: Member) => java.Member {
  const byName = new Map(reflected.map((member) => [symbolicText(member), member]));
  return (member) => ({
    accessFlags: joinFlags(member),
    name: member.name,
    descriptor: member.descriptor,
    attributes: visible(byName.get(symbolicText(member)), className),
  });
}
