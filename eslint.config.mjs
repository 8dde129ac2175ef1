import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** What each layer of `src/` may not import, so that imports run one way. */
const forbiddenLayers = {
  amounts: ["sdk", "simulator", "relayer", "deployment", "devnet", "plugin"],
  sdk: ["simulator", "relayer", "deployment", "devnet", "plugin"],
  simulator: ["sdk", "relayer", "deployment", "devnet", "plugin"],
  relayer: ["simulator", "deployment", "devnet", "plugin"],
  deployment: ["simulator", "devnet", "plugin"],
  devnet: ["plugin"],
};
const browserLayers = ["amounts", "sdk"];
const standaloneLayers = [...browserLayers, "relayer"];

const layerRules = Object.entries(forbiddenLayers).map(([layer, forbidden]) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "Imports run one way: see docs/architecture.md." },
          ...(standaloneLayers.includes(layer) ? [{ regex: "hardhat", message: "This runs without Hardhat." }] : []),
          ...(browserLayers.includes(layer) ? [{ regex: "^node:", message: "This runs in a browser." }] : []),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["artifacts", "cache", "coverage", "dist", "typechain-types", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: ["error", "smart"], "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] },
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
    files: ["test/**"],
    languageOptions: { globals: globals.mocha },
    // Chai's `expect(x).to.be.true` is an expression.
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
  layerRules,
);
