// Writes a package's ES modules, one for each source file and with its comments. A user's bundler
// can then leave out every file that it does not need, which it cannot do within one bundle.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { entriesOf, root } from "./workspace.js";

/**
 * Writes the modules and their source maps into each package's dist/.
 * @param {string[]} folders
 * @returns {void}
 */
export function writeModules(folders) {
  const base = ts.readConfigFile(join(root, "tsconfig.base.json"), (path) => ts.sys.readFile(path));
  const { options } = ts.parseJsonConfigFileContent(base.config, ts.sys, root);
  const program = ts.createProgram(
    folders.flatMap((folder) => entriesOf(folder).map((entry) => join(folder, entry))),
    { ...options, sourceMap: true, inlineSources: true, verbatimModuleSyntax: false },
  );
  for (const folder of folders) {
    const isOwn = (/** @type {ts.SourceFile} */ { fileName }) =>
      !relative(join(folder, "src"), fileName).startsWith("..");
    const before = [inlineEnums(program.getTypeChecker(), isOwn)];
    for (const file of program.getSourceFiles().filter(isOwn)) {
      const path = join(folder, "dist", relative(join(folder, "src"), file.fileName));
      /** @type {string[]} */
      const texts = [];
      program.emit(file, (_, text) => texts.push(text), undefined, false, { before });
      const [map, code] = texts;
      // A file of types alone.
      if (/^(\/\/.*\n)*export \{\};\n\/\/# source/.test(code)) continue;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path.replace(/ts$/, "js"), code);
      writeFileSync(
        path.replace(/ts$/, "js.map"),
        pointAt(map, relative(dirname(path), file.fileName)),
      );
    }
  }
}

/**
 * @param {string} map
 * @param {string} source
 * @returns {string}
 */
function pointAt(map, source) {
  /** @type {unknown} */
  const fields = JSON.parse(map);
  return JSON.stringify({
    .../** @type {object} */ (fields),
    sources: [source.replaceAll("\\", "/")],
  });
}

/**
 * Puts each enum member's number in its place, with its name in a comment. V8 makes a jump table
 * only of a `switch` over literals, and an interpreter is many times slower without one.
 * @param {ts.TypeChecker} checker
 * @param {(file: ts.SourceFile) => boolean} isOwn
 * @returns {ts.TransformerFactory<ts.SourceFile>}
 */
function inlineEnums(checker, isOwn) {
  return (context) => {
    /** @type {(node: ts.Node) => ts.Node} */
    const visit = (node) => {
      const member = ts.isPropertyAccessExpression(node)
        ? checker.getSymbolAtLocation(node)?.valueDeclaration
        : undefined;
      const isInlined = member && ts.isEnumMember(member) && isOwn(member.getSourceFile());
      const value = isInlined ? checker.getConstantValue(member) : undefined;
      if (typeof value !== "number" || value < 0) return ts.visitEachChild(node, visit, context);
      const literal = ts.setTextRange(ts.factory.createNumericLiteral(value), node);
      const kind = ts.SyntaxKind.MultiLineCommentTrivia;
      return ts.addSyntheticTrailingComment(literal, kind, ` ${node.getText()} `);
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
