import type { TermRow } from "@vm/asm";

/** The operands and the meaning of each directive. */
export const DIRECTIVE_ROWS: Record<string, TermRow> = {
  ".syntax": ["number", "States the version of this language that the source is written in."],
  ".version": [
    "major",
    "major minor",
    "States the class file's version. Default: 52, or what the class needs.",
  ],
  ".class": ["classFlag … name", "Names the class."],
  ".interface": [
    "classFlag … name",
    "Names the class, and gives it the flags interface and abstract.",
  ],
  ".super": ["Type", "none", "Names the superclass. Default: java/lang/Object."],
  ".implements": ["Type", "Names an interface of the class."],
  ".field": [
    "fieldFlag … name type",
    "fieldFlag … name type = number",
    "Declares a field. If attributes follow, .end field closes them.",
  ],
  ".method": ["methodFlag … name descriptor", "Starts a method, which .end method closes."],
  ".code": [
    "setting …",
    "Starts a method's code, which .end code closes. Instructions need no such block.",
  ],
  ".end": ["block", "Closes a block."],
  ".limit": [
    "limit number",
    "States the size of the stack or the number of locals, in the place of the computed one.",
  ],
  ".catch": [
    "Type from label to label using label",
    "all from label to label using label",
    "Adds a handler for the instructions from one label up to another.",
  ],
  ".line": [
    "number",
    "number at label",
    "Says which line of the original source the next instruction starts.",
  ],
  ".frame": [
    "frame",
    "frame at label",
    "States the types at the next instruction. A method that states none has them computed.",
  ],
  ".stackmap": [
    "{ frameType … } { frameType … } at label",
    "States the locals and the stack for Java ME.",
  ],
  ".var": ["slot is name type from label to label", "Names a local variable for debuggers."],
  ".vartype": [
    "slot is name signature from label to label",
    "Gives a local variable's generic type.",
  ],
  ".characters": [
    "number number number from label to label",
    "Gives the first and last position and the flags of a range's source, for coverage tools.",
  ],
  ".throws": ["Type", "Names an exception that the method declares."],
  ".parameter": ["parameterFlag … name", "none", "Names the method's next parameter."],
  ".default": ["value", "Gives the default of an annotation's element."],
  ".value": ["constant", "Gives a field's constant value, of any kind."],
  ".signature": ["signature", "Gives the generic type of a class or member."],
  ".deprecated": "Marks a class or member as deprecated.",
  ".synthetic": "Marks a class or member as made by a compiler.",
  ".annotation": [
    "visibility Annotation",
    "visibility Annotation { name = value … }",
    "Adds an annotation.",
  ],
  ".typeannotation": [
    "visibility target Annotation",
    "visibility target path { step … } Annotation { name = value … }",
    "Adds an annotation to a use of a type.",
  ],
  ".parameterannotations": [
    "visibility { Annotation … }",
    "visibility { Annotation { name = value … } }",
    "Gives the annotations of the method's next parameter.",
  ],
  ".source": ["name", "Names the file that the class was compiled from."],
  ".debug": ["text", "Gives text for debuggers, such as a map to another language's source."],
  ".sourceid": ["name", "Says when the source was last changed, for coverage tools."],
  ".compilationid": ["name", "Says when the class was compiled, for coverage tools."],
  ".inner": [
    "classFlag … Type Type name",
    "classFlag … Type none none",
    "Describes a nested class: its full name, its outer class and its simple name.",
  ],
  ".enclosing": [
    "Type",
    "Type name descriptor",
    "Says in which class and method a local class is declared.",
  ],
  ".nesthost": ["Type", "Names the class whose nest this one is in."],
  ".nestmember": ["Type", "Names another class of this one's nest."],
  ".permits": ["Type", "Names a subclass of this sealed class."],
  ".component": [
    "name type",
    "Declares a record's component. If attributes follow, .end component closes them.",
  ],
  ".bootstrap": ["name handle constant …", "Names a bootstrap method with its arguments."],
  ".module": ["moduleFlag … name", "name version name", "Declares a module."],
  ".requires": [
    "requiresFlag … name",
    "name version name",
    "Names a module that this one depends on.",
  ],
  ".exports": [
    "exportsFlag … name",
    "name to { name … }",
    "Exports a package, to all modules or to some.",
  ],
  ".opens": [
    "exportsFlag … name",
    "name to { name … }",
    "Opens a package to reflection, by all modules or by some.",
  ],
  ".uses": ["Type", "Names a service that the module uses."],
  ".provides": [
    "Type with { Type … }",
    "Names a service, and the classes with which the module provides it.",
  ],
  ".package": ["name", "Names one of the module's packages."],
  ".mainclass": ["Type", "Names the module's entry point."],
  ".resolution": ["number", "Gives the flags that say how the JDK resolves the module."],
  ".target": ["name", "none", "Names the platform that the module is for."],
  ".hashes": ["name", "Names the algorithm of the hashes that follow."],
  ".hash": ["name hex", "Gives the hash of a module that is tied to this one."],
  ".attribute": ["table", "Starts a new table of a kind, which is empty until rows follow."],
  ".raw": [
    "name hex",
    "name hex damaged number number",
    "Adds an attribute by its name and its bytes.",
  ],
  ".trailing": ["hex", "Adds bytes after the class."],
  ".const": [
    "index = entry",
    "index = entry uses { number … }",
    "States an entry of the constant pool, to keep the pool's order.",
  ],
};
