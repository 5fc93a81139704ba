import js from "@eslint/js";
import { importX } from "eslint-plugin-import-x";
import svelte from "eslint-plugin-svelte";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import { noImportCycle } from "./scripts/lib/import-cycles.js";

const forbidImports = (...patterns) => ({
  "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
});

/** From the ground up. Each part of src/ imports only from the floors below its own. */
const FLOORS = [
  ["cones"],
  ["problem", "package-root.ts", "home.ts", "process-alive.ts", "release.ts"],
  ["native"],
  ["verify"],
  ["conic", "presolve"],
  ["policy"],
  ["engines"],
  ["formats", "solver"],
  ["modelling"],
  ["script", "sdlcp", "generate"],
  ["open.ts"],
  ["report", "worker"],
  ["run"],
  ["watch", "study"],
  ["serve"],
  ["cli", "library"],
  ["index.ts"],
];

/** The same within src/script, so that the interpreter knows no function and no dialect. */
const SCRIPT_FLOORS = ["syntax", "values", "interpreter", "built-ins", "dialects"].map((part) => [
  `script/${part}`,
]);

const zonesOf = (floors) =>
  floors.flatMap((floor, level) =>
    floor.map((part) => ({
      target: `src/${part}`,
      from: floors
        .slice(level)
        .flat()
        .filter((other) => other !== part)
        .map((other) => `src/${other}`)
        .concat("app"),
      message: "That is not on a lower floor; see docs/architecture.md.",
    })),
  );

/** The names of the kinds of block and of stated cone. Models have kinds of their own beside these. */
const CONE_KIND =
  /^(semidefinite|diagonal|free|quadratic|rotated|zero|non(nega|posi)tive|svec|hermitian|(dual-)?(exponential|power)|squares)$/;
const named = (path) => `:matches([${path}.name="kind"], [${path}.property.name="kind"])`;
const TESTS_OF_KIND = [
  `BinaryExpression${named("left")}[right.value=${CONE_KIND}]`,
  `BinaryExpression${named("right")}[left.value=${CONE_KIND}]`,
  `SwitchStatement${named("discriminant")} > SwitchCase[test.value=${CONE_KIND}]`,
  `CallExpression[callee.property.name="includes"]${named("arguments.0")} Literal[value=${CONE_KIND}]`,
].map((selector) => ({ selector, message: "Ask the table in src/cones/kinds.ts instead." }));

export default defineConfig(
  { ignores: ["build", "out", "dist", "test-results", "**/*.generated.*"] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.svelte", "**/*.svelte.ts"],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    files: ["{src,app,bench}/**/*.ts"],
    ignores: ["**/*.svelte.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      "import-x/no-restricted-paths": [
        "error",
        { basePath: import.meta.dirname, zones: [FLOORS, SCRIPT_FLOORS].flatMap(zonesOf) },
      ],
    },
  },
  {
    plugins: { conewalk: { rules: { "no-import-cycle": noImportCycle } } },
    rules: { "conewalk/no-import-cycle": "error" },
  },
  {
    files: ["{src,app,bench}/**"],
    ignores: ["src/cones/**", "src/formats/**"],
    rules: { "no-restricted-syntax": ["error", ...TESTS_OF_KIND] },
  },
  { files: ["bin/**"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**"],
    rules: forbidImports({
      group: ["electron"],
      message: "The library knows no host.",
    }),
  },
  {
    files: ["app/renderer/**"],
    rules: forbidImports({
      group: ["node:*", "electron", "**/native/**", "**/backend/**", "**/main/**", "**/server/**"],
      allowTypeImports: true,
      message: "The renderer imports only types and pure code.",
    }),
  },
);
