import { builtinModules } from "node:module";
import { relative } from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { listPackages, root } from "./scripts/workspace.js";

/** A system imports another only where its format contains the other. */
const CONTAINED_FORMATS = {
  "beam-reader": ["erlang-term"],
  "caml-bytecode": ["caml-marshal"],
  "eci-vm": ["elf"],
  "firmware-image": ["elf"],
  jeff: ["java-class"],
  "nxt-vm": ["nxt-rxe"],
};

const NODE_GLOBALS = ["Buffer", "process", "require", "global", "setImmediate", "__dirname"];

const packages = listPackages();
const core = packages.filter(({ group }) => group === "core").map(({ name }) => name);

/** Imports point one way: tools, then the catalog, then systems, then core. */
function allowedImports({ name, group }) {
  if (name === "binary") return [];
  if (name === "catalog") return packages.filter((p) => p.group !== "tools").map((p) => p.name);
  if (group === "tools") return [...core, "catalog"];
  return [...core, ...(CONTAINED_FORMATS[name] ?? [])];
}

/** `no-restricted-imports` does not see `import()`, so both kinds are matched as syntax. */
function forbidImports(pattern, message) {
  const importers =
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration";
  const escaped = pattern.replaceAll("/", "\\x2f");
  return { selector: `:matches(${importers})[source.value=/${escaped}/]`, message };
}

function layerRules(pkg) {
  const source = `${relative(root, pkg.folder)}/src`;
  const allowed = allowedImports(pkg).filter((name) => name !== pkg.name);
  // A /node entry imports the main one by name, so that both share one copy of each class.
  const names = [...allowed, pkg.name];
  const direction = [
    forbidImports(
      `^@vm/(?!(${names.join("|")})($|/(node|system|vocabulary|editing|dump|recording|jar|light)$))`,
      `@vm/${pkg.name} may import only: ${allowed.join(", ") || "its own files"}.`,
    ),
    forbidImports("^\\.\\..*/src/", "Import another package by its name."),
  ];
  const portability = forbidImports(
    `^node:|^(${builtinModules.join("|")})$|/node(\\.js$|/|$)`,
    "A main entry must run in a browser. Put this behind the package's /node entry.",
  );
  const everywhere = {
    files: [`${source}/**`],
    rules: { "no-restricted-syntax": ["error", ...direction] },
  };
  const mainEntry = {
    files: [`${source}/**`],
    ignores: [`${source}/node.ts`, `${source}/node/**`],
    rules: {
      "no-restricted-syntax": ["error", ...direction, portability],
      "no-restricted-globals": ["error", ...NODE_GLOBALS],
    },
  };
  return pkg.name === "cli" ? [everywhere] : [everywhere, mainEntry];
}

export default defineConfig(
  { ignores: ["**/dist/", "docs/api/", "site/"] },
  js.configs.recommended,
  ts.configs.strict,
  {
    // The type checker knows the globals of each file better than a list would.
    rules: { "no-undef": "off", eqeqeq: "error" },
  },
  {
    files: ["packages/*/*/{src,bench,examples}/**/*.{ts,tsx}", "scripts/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: "./tsconfig.json", tsconfigRootDir: root } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-unnecessary-condition": [
        "error",
        { allowConstantLoopConditions: "only-allowed-literals" },
      ],
      // `return writeX()` ends a case and `() => writeX()` is a callback; neither confuses.
      "@typescript-eslint/no-confusing-void-expression": "off",
      // Opcodes and tags are enums, and come from the bytes that were read.
      "@typescript-eslint/no-unsafe-enum-assignment": "off",
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  {
    // A deprecated name lives in one file of its package, and our other code may only export it.
    files: ["packages/*/*/src/{deprecated,index}.ts"],
    rules: { "@typescript-eslint/no-deprecated": "off" },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  packages.flatMap(layerRules),
);
