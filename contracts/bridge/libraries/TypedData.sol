// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {IBridgeMint} from "../interfaces/IBridgeMint.sol";

/// @title The EIP-712 form of what attesters sign
library TypedData {
    bytes32 private constant DOMAIN_TYPE = keccak256(
        "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
    );
    bytes32 private constant TRANSFER_TYPE = keccak256(
        "TransferPayload(uint64 destinationNonce,uint8 originChain,uint64 originNonce,address tokenAddress,uint128 amount,address recipient,string feeRecipient)"
    );
    bytes32 private constant PAYOUT_TYPE = keccak256(
        "Payout(uint64 nonce,address token,uint128 amount,address recipient)"
    );
    bytes32 private constant BATCH_TYPE = keccak256(
        "PayoutBatch(uint8 originChain,Payout[] payouts)Payout(uint64 nonce,address token,uint128 amount,address recipient)"
    );
    bytes32 private constant RETURN_TYPE = keccak256(
        "TransferReturn(uint8 originChain,uint64 nonce,address token,uint128 amount,address sender,uint64 sentAt)"
    );
    bytes32 private constant FORWARDED_RETURN_TYPE = keccak256(
        "ForwardedReturn(TransferReturn request,uint8 senderChain)TransferReturn(uint8 originChain,uint64 nonce,address token,uint128 amount,address sender,uint64 sentAt)"
    );
    bytes32 private constant METADATA_TYPE = keccak256(
        "TokenMetadata(string token,string name,string symbol,uint8 decimals)"
    );

    /// @dev Binds a struct to this chain and this contract. Hashing the domain without allocating saves 150 gas.
    function digest(bytes32 structHash) internal view returns (bytes32) {
        (bytes32 domainType, bytes32 name, bytes32 version) = (DOMAIN_TYPE, keccak256("GoliathBridge"), keccak256("1"));
        bytes32 domain;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let data := mload(0x40)
            mstore(data, domainType)
            mstore(add(data, 0x20), name)
            mstore(add(data, 0x40), version)
            mstore(add(data, 0x60), chainid())
            mstore(add(data, 0x80), address())
            domain := keccak256(data, 0xa0)
        }
        return MessageHashUtils.toTypedDataHash(domain, structHash);
    }

    /// @dev Its first six fields are a word each in calldata, which is their EIP-712 encoding already. Hashing them there
    /// saves 900 gas. They are validated when they are read to be paid.
    function hashTransfer(IBridge.TransferPayload calldata payload) internal pure returns (bytes32 structHash) {
        bytes32 transferType = TRANSFER_TYPE;
        string calldata feeRecipient = payload.feeRecipient;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let data := mload(0x40)
            calldatacopy(data, feeRecipient.offset, feeRecipient.length)
            mstore(add(data, 0xe0), keccak256(data, feeRecipient.length))
            mstore(data, transferType)
            calldatacopy(add(data, 0x20), payload, 0xc0)
            structHash := keccak256(data, 0x100)
        }
    }

    /// @dev A `Payout` is four words in calldata, which is its EIP-712 encoding already. Hashing it there saves 500 gas
    /// a payout. Its fields are validated when it is read to be paid.
    function hashBatch(uint8 originChain, IBridge.Payout[] calldata payouts) internal pure returns (bytes32) {
        bytes32 payoutType = PAYOUT_TYPE;
        bytes32 payoutsHash;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            // Each payout is laid out after the hashes so far, and its own hash then takes that place.
            let hashes := mload(0x40)
            for {
                let i := 0
            } lt(i, payouts.length) {
                i := add(i, 1)
            } {
                let next := add(hashes, mul(i, 0x20))
                mstore(next, payoutType)
                calldatacopy(add(next, 0x20), add(payouts.offset, mul(i, 0x80)), 0x80)
                mstore(next, keccak256(next, 0xa0))
            }
            payoutsHash := keccak256(hashes, mul(payouts.length, 0x20))
        }
        return keccak256(abi.encode(BATCH_TYPE, originChain, payoutsHash));
    }

    function hashReturn(IBridge.TransferReturn memory request) internal pure returns (bytes32) {
        return keccak256(abi.encode(RETURN_TYPE, request));
    }

    function hashForwardedReturn(
        IBridge.TransferReturn memory request,
        uint8 senderChain
    ) internal pure returns (bytes32) {
        return keccak256(abi.encode(FORWARDED_RETURN_TYPE, hashReturn(request), senderChain));
    }

    function hashMetadata(IBridgeMint.TokenMetadata calldata metadata) internal pure returns (bytes32) {
        return
            keccak256(
                abi.encode(
                    METADATA_TYPE,
                    keccak256(bytes(metadata.token)),
                    keccak256(bytes(metadata.name)),
                    keccak256(bytes(metadata.symbol)),
                    metadata.decimals
                )
            );
    }
}
