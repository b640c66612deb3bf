package main

import (
	"math/rand/v2"

	"github.com/widemath/widemath/column"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A chain keeps each of these in a uint256.
type (
	tokens = fixed.Uint256[fixed.E18]
	ray    = fixed.Uint256[fixed.E27]
	dollar = fixed.Uint256[fixed.E8]
)

const assets = 12

// A market has loans, each with collateral in one asset and a debt in another. A balance
// grows with its asset's index.
type market struct {
	held, debt           []tokens
	heldAsset, debtAsset []uint32

	// By asset:
	index     []ray
	price     []dollar
	threshold []fixed.Int64[fixed.E4] // the share of collateral that may be borrowed against
}

var (
	// The numerator has some 270 bits. A loan with no debt has no health factor.
	healthFactor = mustCompile("where(debt != 0, held*index*price*threshold / (debt*dindex*dprice))",
		"held", "index", "price", "threshold", "debt", "dindex", "dprice")
	canLiquidate = mustCompile("health < 1", "health")
)

// health returns each loan's health factor, and how many are below 1.
func (m *market) health() (factors column.Column, liquidatable fixed.Decimal[wide.Int256], err error) {
	index, price := column.OfDecimals(m.index), column.OfDecimals(m.price)
	factors = column.OfDecimals(make([]tokens, len(m.held))).WithValid(make([]byte, (len(m.held)+7)/8), 0)
	err = healthFactor.Eval(factors, kernel.Floor,
		column.OfDecimals(m.held), index.Take(m.heldAsset), price.Take(m.heldAsset), column.OfDecimals(m.threshold).Take(m.heldAsset),
		column.OfDecimals(m.debt), index.Take(m.debtAsset), price.Take(m.debtAsset))
	if err != nil {
		return factors, liquidatable, err
	}
	liquidatable, err = canLiquidate.Sum(0, kernel.Exact, factors)
	return factors, liquidatable, err
}

// generateMarket makes up loans. One in five is a deposit alone.
func generateMarket(loans int) *market {
	random := rand.New(rand.NewPCG(3, 4))
	below := func(high uint64) wide.Uint256 { return wide.Uint256{W0: random.Uint64(), W1: random.Uint64N(high)} }
	m, oneRay := new(market), fixed.MustParseUint256[fixed.E27]("1").Units()
	for range assets {
		m.index = append(m.index, fixed.Uint256FromUnits[fixed.E27](oneRay.WrappingAdd(below(1<<24))))
		m.price = append(m.price, fixed.Uint256FromUnits[fixed.E8](wide.Uint256From64(0.5e8+random.Uint64N(4000e8))))
		m.threshold = append(m.threshold, fixed.Int64FromUnits[fixed.E4](0.5e4+random.Int64N(0.4e4)))
	}
	for range loans {
		var debt tokens
		if random.IntN(5) != 0 {
			debt = fixed.Uint256FromUnits[fixed.E18](below(1 << 11))
		}
		m.held, m.debt = append(m.held, fixed.Uint256FromUnits[fixed.E18](below(1<<16))), append(m.debt, debt)
		m.heldAsset, m.debtAsset = append(m.heldAsset, random.Uint32N(assets)), append(m.debtAsset, random.Uint32N(assets))
	}
	return m
}
