import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";

import { createRig, until } from "../rig";

export const usdc = (text) => parseUnits(text, 6);

/** A rig with a running relayer, on which every answer to `rig.api` is held to the published OpenAPI document. */
export async function createApiRig(relayerOptions = {}, chainOptions = {}) {
  const rig = await createRig(chainOptions);
  await rig.start(relayerOptions);
  const { api } = rig;
  const { paths } = (await api("/openapi.json")).body;
  const ajv = addFormats(new Ajv());

  rig.api = async (path, body = undefined) => {
    const answer = await api(path, body);
    const { responses } = paths[`/api/v1${path.split("?")[0]}`][body ? "post" : "get"];
    const { schema } = (responses[answer.status] ?? responses[`${answer.status}`[0] + "XX"]).content[
      "application/json"
    ];
    expect(ajv.validate(schema, answer.body), `${path}: ${ajv.errorsText()}`).to.equal(true);
    return answer;
  };
  return rig;
}

/** Bridges ETH, USDC and XCN to the rig's user, so that they can be withdrawn. */
export async function bridgeIn(rig) {
  const { lock, user } = rig;
  await lock.depositNative(user.address, { value: parseEther("10") });
  await lock.deposit(rig.usdc, usdc("100000"), user.address);
  await rig.reaches(await lock.deposit(rig.xcn, parseEther("900000"), user.address), "COMPLETED");
}

export function expectRefusal({ status, body }, expectedStatus, error, message = "") {
  expect({ status, error: body.error }, body.message).to.deep.equal({ status: expectedStatus, error });
  expect(body).to.have.all.keys("error", "message");
  expect(body.message).to.include(message);
}

export const upperCase = (hex) => `0x${hex.slice(2).toUpperCase()}`;

/** Mines every chain until the overview passes a test, and returns it. */
export function overviewWhen(rig, isWanted) {
  let last;
  return until(
    () => `another overview than ${JSON.stringify(last)}`,
    async () => {
      last = (await rig.api("/bridge/overview")).body;
      return isWanted(last) ? last : void (await rig.mine());
    },
  );
}
