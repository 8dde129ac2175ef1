import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { expect } from "chai";
import { Interface } from "ethers";
import ts from "typescript";
import { z } from "zod";

import contracts from "../../fixtures/released/contracts.json";
import manifest from "../../package.json";
import * as root from "../../src";
import * as config from "../../src/relayer/config";
import * as typechain from "../../typechain-types";
import { createRig } from "../relayer/rig";
import { describeAgainstRelease, fromRelease, RELEASED_ROOT, ROOT } from "./checkout";

const ENTRY_POINTS = ["src/index.ts", "src/plugin/index.ts", "src/relayer/index.ts", "typechain-types/index.ts"];

/** Prints each task, and each of its flags with its kind. */
const LIST_TASKS = `
  const tasks = Object.values(require("hardhat").tasks).filter((task) => !task.isSubtask);
  const kind = (flag) => (flag.isFlag ? "switch" : flag.isOptional ? "optional" : "required");
  console.log(JSON.stringify(tasks.flatMap(({ name, paramDefinitions, positionalParamDefinitions }) => [
    name,
    ...Object.values(paramDefinitions).map((flag) => [name, flag.name, kind(flag)].join(" ")),
    ...positionalParamDefinitions.map((flag, index) => [name, index, flag.name, kind(flag)].join(" ")),
  ])));`;

/** The names that each entry point exports, types too. */
function exportsOf(directory) {
  const files = ENTRY_POINTS.map((path) => join(directory, path));
  const program = ts.createProgram(files, {
    noLib: true,
    types: [],
    moduleResolution: ts.ModuleResolutionKind.Node10,
  });
  const checker = program.getTypeChecker();
  return files.flatMap((file, index) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(({ name }) => `${ENTRY_POINTS[index]} ${name}`),
  );
}

/** Where each field, parameter and allowed value lies in a JSON schema or an OpenAPI document. */
function namesIn(value, path = "") {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    if (key === "enum") return inner.map((allowed) => `${path} = ${allowed}`);
    const isNamed = path.endsWith("/properties") || path === "/paths" || path.endsWith("/parameters");
    const step = Array.isArray(value) ? (inner?.name ?? "") : key;
    const next = ["anyOf", "oneOf", ""].includes(step) ? path : `${path}/${step}`;
    return [...(isNamed ? [next] : []), ...namesIn(inner, next)];
  });
}

function expectKept(released, current) {
  expect(released).to.not.be.empty;
  expect(released.filter((name) => !current.includes(name))).to.deep.equal([]);
}

describeAgainstRelease("what the release offered still exists", () => {
  it("its entry points and its command", () => {
    const { exports, bin } = fromRelease("package.json");
    expectKept(Object.keys({ ...exports, ...bin }), Object.keys({ ...manifest.exports, ...manifest.bin }));
  });

  it("its exports, types included", () => {
    const released = exportsOf(RELEASED_ROOT);
    expect(released).to.include.members([
      "src/index.ts createBridge",
      "src/index.ts parseAmount",
      "src/relayer/index.ts RelayerOptions",
    ]);
    expectKept(released, exportsOf(ROOT));
  });

  it("each entry of its ABIs, with no new overload of a name", () => {
    const abisOf = (...modules) =>
      modules.flatMap(Object.entries).flatMap(([name, { abi = undefined }]) => (abi ? [[name, abi]] : []));
    const constantsOf = (module) => Object.entries(module).filter(([name]) => /abi$/i.test(name));
    const current = Object.fromEntries([...abisOf(typechain), ...constantsOf(root)]);
    const released = [...abisOf(fromRelease("typechain-types")), ...constantsOf(fromRelease("src"))];
    expect(released.length).to.be.greaterThan(10);
    for (const [name, abi] of released) {
      const [before, now] = [new Interface(abi), new Interface(current[name])];
      const named = ({ fragments }) =>
        fragments.filter((each) => before.fragments.some((old) => old.name === each.name));
      const formats = (fragments) => fragments.map((each) => each.format("json")).sort();
      expect(formats(named(now)), name).to.deep.equal(formats(before.fragments));
    }
  });

  it("its tasks and their flags", () => {
    const tasksOf = (cwd) => {
      const env = { PATH: process.env.PATH, HOME: process.env.HOME };
      return JSON.parse(
        `${execFileSync(process.execPath, ["-r", "hardhat/register", "-e", LIST_TASKS], { cwd, env })}`,
      );
    };
    const released = tasksOf(RELEASED_ROOT);
    expect(released).to.include("bridge:send noWait switch");
    expectKept(released, tasksOf(ROOT));
  });

  it("the fields of its config files", () => {
    for (const name of ["relayerOptionsSchema", "attesterOptionsSchema"]) {
      const fieldsOf = (module) => namesIn(z.toJSONSchema(module[name], { io: "input", unrepresentable: "any" }));
      expectKept(fieldsOf(fromRelease("src/relayer/config")), fieldsOf(config));
    }
  });

  it("its routes, with their parameters and the fields of their answers", async () => {
    const routesOf = async (rig) => {
      try {
        await rig.start();
        return namesIn((await rig.api("/openapi.json")).body);
      } finally {
        await rig.close();
      }
    };
    const released = await routesOf(await fromRelease("test/relayer/rig").createRig());
    expect(released.length).to.be.greaterThan(100);
    expectKept(released, await routesOf(await createRig()));
  });

  it("its contracts, in the fixture that other tests take for them", () => {
    for (const [name, { abi, bytecode }] of Object.entries(contracts)) {
      const factory = fromRelease("typechain-types")[`${name}__factory`];
      expect({ abi, bytecode }).to.deep.equal({ abi: factory.abi, bytecode: factory.bytecode });
    }
  });
});
