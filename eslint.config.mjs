import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import importSort from "eslint-plugin-simple-import-sort";
import globals from "globals";
import tseslint from "typescript-eslint";

import { rules as importRules } from "./scripts/eslint/import-rules.mjs";

const OPERATOR_NEEDS = ["sdk", "files", "chain", "deployment"];
const EVERY_FOLDER = [...OPERATOR_NEEDS, "lint", "relayer", "operator", "simulator", "devnet"];

/** What each folder of `src/` may import, beside itself and `amounts`. */
const MAY_IMPORT = {
  amounts: [],
  sdk: [],
  files: [],
  simulator: [],
  explorer: ["sdk"],
  lint: ["files"],
  chain: ["sdk", "files"],
  relayer: ["sdk", "files", "chain"],
  deployment: ["sdk", "files", "chain"],
  operator: OPERATOR_NEEDS,
  devnet: [...OPERATOR_NEEDS, "relayer", "simulator"],
  cli: EVERY_FOLDER,
  plugin: [...EVERY_FOLDER, "cli"],
};
const RUN_IN_A_BROWSER = ["amounts", "sdk", "explorer"];
const MAY_IMPORT_HARDHAT = ["simulator", "plugin"];

const folderRules = Object.entries(MAY_IMPORT).map(([folder, others]) => {
  const bannedPackages = [
    ...(MAY_IMPORT_HARDHAT.includes(folder) ? [] : ["hardhat"]),
    ...(RUN_IN_A_BROWSER.includes(folder) ? ["^node:"] : []),
  ];
  const options = { folders: [folder, "amounts", ...others], bannedPackages };
  return { files: [`src/${folder}/**/*.ts`], rules: { "imports/allowed": ["error", options] } };
});

export default defineConfig(
  { ignores: ["artifacts", "cache", "coverage", "dist", "typechain-types", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { imports: { rules: importRules }, sort: importSort },
    rules: {
      "imports/no-circle": "error",
      "sort/imports": "error",
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts", "deploy/**/*.ts", "scripts/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["test/**", "fixtures/toolchains/*/test/**"],
    languageOptions: { globals: globals.mocha },
    // Chai's `expect(x).to.be.true` is an expression.
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
  folderRules,
  // The lint's evaluator is recursive, as the languages that it reads are.
  { files: ["src/lint/{solidity,script}/**"], rules: { "imports/no-circle": "off" } },
);
