// Package finance has the formulas of debt instruments, vaults, lending markets,
// perpetual futures and stable pools, written once on exact arithmetic.
//
// Some formulas come in two forms. The first reproduces what a chain computes, with the
// losses of its rounding. Unless you must match that chain, take the second:
//
//   - [Index], or [Rewards], which keeps every fraction
//   - [Vault], or [VirtualVault], which resists donations; [Debt] is the same for borrowers
//   - [Position.Margin], or [Position.MarginPrecise], which rounds once
//   - [Funding.Payment], or [Funding.PaymentPrecise], which rounds once
//   - [Torus.Check], or [Torus.CheckPrecise], which rounds nothing
//
// Amounts are integers in their smallest unit. Errors are those of package kernel,
// beside zero values, unless a function names another.
//
// A type that holds state is a plain struct whose zero value is ready for use. A call
// that fails leaves it unchanged. Save and restore it by copying it, or as JSON, whose
// form will not change. It is not safe for concurrent change.
//
// A formula that is one call to another package is shown here as an example.
package finance
