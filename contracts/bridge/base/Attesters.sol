// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {TypedData} from "../libraries/TypedData.sol";

/// @title Who may vouch for what happened on another chain: M of N keys
abstract contract Attesters is IBridge, Ownable2Step {
    uint256 private constant SIGNATURE_LENGTH = 65;

    address[] private _attesters;
    mapping(address account => bool) private _isAttester;

    /// @dev Shares a slot with `threshold` and the inbound settings that `Controls` declares first, so that one
    /// signature is checked without a further cold read.
    address private _firstAttester;

    /// @notice How many attesters must sign.
    uint8 public threshold;

    constructor(Setup memory setup) {
        _setAttesters(setup.attesters, setup.threshold);
    }

    /// @notice Replaces the whole set, given in ascending order. A removed attester's signatures stop counting at once.
    function setAttesters(address[] memory attesters, uint8 newThreshold) external onlyOwner {
        _setAttesters(attesters, newThreshold);
    }

    function getAttesters() external view returns (address[] memory) {
        return _attesters;
    }

    /// @dev Ascending order rules out a repeated signer, and ECDSA refuses a malleated signature.
    function _checkAttested(bytes32 structHash, bytes calldata signatureData) internal view {
        (uint256 length, uint8 needed, address first) = (signatureData.length, threshold, _firstAttester);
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

    function _setAttesters(address[] memory attesters, uint8 newThreshold) private {
        require(
            newThreshold != 0 && newThreshold <= attesters.length,
            InvalidThreshold(newThreshold, attesters.length)
        );
        for (uint256 i; i < _attesters.length; ++i) _isAttester[_attesters[i]] = false;
        address previous;
        for (uint256 i; i < attesters.length; ++i) {
            address attester = attesters[i];
            require(attester > previous, SignersNotAscending(attester));
            _isAttester[attester] = true;
            previous = attester;
        }
        _attesters = attesters;
        (_firstAttester, threshold) = (attesters[0], newThreshold);
        emit AttestersSet(attesters, newThreshold);
    }
}
