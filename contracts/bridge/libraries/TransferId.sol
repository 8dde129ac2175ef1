// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A transfer's id: 192 bits of a hash of its content, above its nonce
library TransferId {
    /// @dev The hash is `keccak256(abi.encode(block.chainid, address(this), token, sender, recipient, gross, fee))`,
    /// here without allocating, which saves some 200 gas. Relayers recompute it: with the fee in the id, an attester
    /// notices when a node leaves out `FeeCharged`.
    function compute(
        uint64 nonce,
        uint256 token,
        uint256 sender,
        uint256 recipient,
        uint256 gross,
        uint256 fee
    ) internal view returns (bytes32) {
        uint256 content;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let data := mload(0x40)
            mstore(data, chainid())
            mstore(add(data, 0x20), address())
            mstore(add(data, 0x40), token)
            mstore(add(data, 0x60), sender)
            mstore(add(data, 0x80), recipient)
            mstore(add(data, 0xa0), gross)
            mstore(add(data, 0xc0), fee)
            content := keccak256(data, 0xe0)
        }
        return bytes32(((content >> 64) << 64) | nonce);
    }
}
