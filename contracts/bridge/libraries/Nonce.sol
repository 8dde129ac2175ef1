// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A transfer's nonce: a 24-bit route id above a 40-bit sequence number
library Nonce {
    uint8 private constant SEQUENCE_BITS = 40;

    function first(uint24 id) internal pure returns (uint64) {
        return uint64(id) << SEQUENCE_BITS;
    }

    function routeId(uint64 nonce) internal pure returns (uint24) {
        return uint24(nonce >> SEQUENCE_BITS);
    }

    /// @dev Whether its sequence number is zero.
    function isFirst(uint64 nonce) internal pure returns (bool) {
        return nonce == first(routeId(nonce));
    }

    /// @dev Names an inbound transfer. A route's transfers have consecutive keys, so 256 of them share a bitmap word.
    function key(uint8 originChain, uint64 nonce) internal pure returns (uint256) {
        return (uint256(originChain) << 64) | nonce;
    }
}
