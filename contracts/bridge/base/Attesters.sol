// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

import {TypedData} from "../libraries/TypedData.sol";
import {Outbound} from "./Outbound.sol";

/// @title Who may vouch for what happened on another chain: M of N keys
abstract contract Attesters is Outbound {
    uint256 private constant SIGNATURE_LENGTH = 65;

    /// @dev Nothing that the attesters signed counts while inbound transfers are paused.
    /// Ascending order rules out a repeated signer, and ECDSA refuses a malleated signature.
    function _checkAttested(bytes32 structHash, bytes calldata signatureData) internal view {
        (bool isPaused, uint8 needed, address first) = (isInboundPaused, threshold, _firstAttester);
        require(!isPaused, InboundPaused());
        uint256 length = signatureData.length;
        if (length % SIGNATURE_LENGTH != 0 || length / SIGNATURE_LENGTH < needed) {
            revert InvalidSignatureData(length, needed);
        }
        bytes32 digest = TypedData.digest(structHash);
        address previous;
        for (; signatureData.length != 0; signatureData = signatureData[SIGNATURE_LENGTH:]) {
            address signer = ECDSA.recoverCalldata(digest, signatureData[:SIGNATURE_LENGTH]);
            require(signer > previous, SignersNotAscending(signer));
            require(signer == first || _isAttester[signer], NotAttester(signer));
            previous = signer;
        }
    }
}
