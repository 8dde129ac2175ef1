import { expect } from "chai";

import { COIN } from "../support/world";
import { ASSETS, SIDES, sum } from "./model";

async function readBooks(side, token, recipients) {
  const [balance, locked, held, fees, supply, ...received] = await Promise.all([
    side.balanceOf(token, side.address),
    side.locked(token),
    side.bridge.held(token),
    side.bridge.fees(token),
    side.isLock ? 0n : token === COIN ? side.bridge.reserve() : side.erc20(token).totalSupply(),
    ...Object.values(recipients).map((recipient) => side.balanceOf(token, recipient)),
  ]);
  return { balance, locked, held, fees, supply, received };
}

async function checkAsset(model, real, asset) {
  const [lock, mint] = await Promise.all(
    SIDES.map((side) => readBooks(real[side], model.tokens[side][asset], real.recipients[side])),
  );

  for (const [side, books] of Object.entries({ lock, mint })) {
    const paid = Object.keys(real.recipients[side]).map((recipient) =>
      sum(model.where({ to: side, asset, recipient, state: "paid" })),
    );
    expect(books.received, `${asset} on ${side}: each transfer is paid once, and in full`).to.deep.equal(paid);
  }
  const owed = lock.locked + lock.held + lock.fees;
  expect(lock.balance - owed, `${asset}: BridgeLock's holdings are locked + held + fees + strays`).to.equal(
    model.lock.strays[asset],
  );
  const inFlight = sum(model.where({ asset, state: "inFlight" }));
  expect(lock.locked, `${asset}: locked equals outstanding plus in flight`).to.equal(mint.locked + inFlight);
  if (asset === "XCN") {
    const setAside = sum(model.where({ to: "mint", asset, state: "held", isFunded: true }));
    expect(mint.supply, "the reserve").to.equal(model.reserve);
    expect(mint.balance, "BridgeMint's XCN is reserve + fees + set aside").to.equal(
      model.reserve + mint.fees + setAside,
    );
  } else {
    expect(mint.supply + mint.held, `${asset}: the supply agrees with BridgeMint's ledger`).to.equal(mint.locked);
  }
  for (const [side, { held, fees }] of Object.entries({ lock, mint })) {
    const expected = [sum(model.where({ to: side, asset, state: "held" })), model[side].fees[asset]];
    expect([held, fees], `${asset} on ${side}: holds and fees`).to.deep.equal(expected);
  }
}

export async function checkInvariants(model, real) {
  await Promise.all(Object.keys(ASSETS).map((asset) => checkAsset(model, real, asset)));
}
