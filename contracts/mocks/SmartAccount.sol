// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// @title An account that signs through ERC-1271, and makes several calls in one transaction
contract SmartAccount is IERC1271 {
    /// @dev What it does when it is asked about a signature.
    enum Manner {
        Honest,
        Revoked,
        Reverts,
        Crashes,
        BurnsGas,
        Echoes
    }

    struct Call {
        address target;
        uint256 valueTinyxcn;
        bytes data;
    }

    address private immutable OWNER = msg.sender;
    Manner private _manner;

    modifier onlyOwner() {
        require(msg.sender == OWNER, "Not the owner");
        _;
    }

    // solhint-disable-next-line no-empty-blocks
    receive() external payable {}

    function setManner(Manner manner) external onlyOwner {
        _manner = manner;
    }

    function execute(Call[] calldata calls) external payable onlyOwner {
        for (uint256 i; i < calls.length; ++i) {
            Address.functionCallWithValue(calls[i].target, calls[i].data, calls[i].valueTinyxcn);
        }
    }

    /// @dev Only the first 65 bytes count, so that a signature can be as long as a multisig's.
    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        Manner manner = _manner;
        require(manner != Manner.Reverts, "Not signed");
        // Solidity has no other way to hit an invalid opcode, or to return bytes unencoded.
        // solhint-disable-next-line no-inline-assembly
        assembly {
            if eq(manner, 3) {
                invalid()
            }
            if eq(manner, 4) {
                return(0, 0xffffffff)
            }
            if eq(manner, 5) {
                calldatacopy(0, 0, calldatasize())
                return(0, calldatasize())
            }
        }
        bool isSigned = manner == Manner.Honest && ECDSA.recoverCalldata(hash, signature[:65]) == OWNER;
        return isSigned ? IERC1271.isValidSignature.selector : bytes4(0);
    }
}
