// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Calls back into a contract in the middle of a payment, and logs how that went
abstract contract Reentrant {
    address private _target;
    bytes private _call;

    event Reentered(bool isSuccess, bytes answer);

    function setReentry(address target, bytes calldata call) external {
        (_target, _call) = (target, call);
    }

    function _reenter() internal {
        // solhint-disable-next-line avoid-low-level-calls
        (bool isSuccess, bytes memory answer) = _target.call(_call);
        emit Reentered(isSuccess, answer);
    }
}
