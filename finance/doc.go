// Package finance has the formulas of debt instruments, vaults, lending markets,
// perpetual futures and stable pools, written once on exact arithmetic.
//
// # Where to start
//
//   - [Allocate] splits a total into parts that sum to it, and [SplitFee] takes a fee.
//   - [Rewards] shares out payments among holders, and keeps every fraction.
//   - [VirtualVault] converts between assets and shares, and resists donations.
//   - [Debt] is the same for borrowers. Close a debt with [Debt.RepayShares].
//   - [Position.MarginPrecise] and [Funding.PaymentPrecise] round once.
//   - [Torus.CheckPrecise] checks a stable pool, and rounds nothing.
//   - [fixed.Decimal.Exp] compounds interest, correctly rounded.
//
// # Names that copy one system
//
// These reproduce the rounding of one system, with its losses. Use them to index or audit
// that system, and otherwise the forms above.
//
//   - D-ASA on Algorand: [Index] and [Holding], and [BaseUnits], which truncates.
//   - Orbital AMM: [Torus.Check] and [Torus.Residual]. Its fees are an Index too.
//   - Kimia on Solana: [Position.Margin], [Position.Liquidatable] and [Funding.Payment],
//     which round twice, and [Position.PnL], which rounds before it adds the entry.
//   - Lending on MultiversX: [CompoundFactor], and the 27 decimals and half-up of
//     [Utilization] and [RateCurve]. [Vault] prices a share as its vaults do, but rounds
//     against the caller where they round half-up.
//
// docs/finance.md says what each can lose, and gives other systems' operations as calls.
//
// # Amounts, errors and state
//
// Amounts are integers in their smallest unit. Errors are those of package kernel,
// beside zero values, unless a function names another.
//
// A type that holds state is a plain struct whose zero value is ready for use. A call
// that fails leaves it unchanged. Save and restore it by copying it, or as JSON, whose
// form will not change; docs/encodings.md has the other encoders. It is not safe for
// concurrent change.
//
// A formula that is one call to another package is shown here as an example.
package finance
