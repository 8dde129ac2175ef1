// Uses the packed package with other people's toolchains, each in an empty project. It installs them from the npm registry,
// which is why it is not part of `npm test`.
import { join } from "node:path";

import { inTemporaryFolder, pack } from "../package/empty-project";
import { sideBySide } from "../package/steps";
import { checkFoundry } from "./foundry";
import { checkHardhat2, checkOldest, installHardhat2, installOldest } from "./hardhat2";
import { checkHardhat3, installHardhat3 } from "./hardhat3";

inTemporaryFolder(async (folder) => {
  if (parseInt(process.versions.node) < 22) {
    throw new Error(`Hardhat 3 needs Node 22, and this is ${process.version}. Run this under .ci/with-node22`);
  }
  const tarball = await pack(folder);
  await sideBySide(
    installHardhat3(join(folder, "hardhat3"), tarball).then(checkHardhat3),
    installOldest(join(folder, "oldest"), tarball).then(checkOldest),
    installHardhat2(join(folder, "hardhat2"), tarball).then((project) =>
      sideBySide(checkHardhat2(project), checkFoundry(project)),
    ),
  );
}).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
