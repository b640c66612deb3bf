package column_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/block"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/internal/tally"
	"github.com/widemath/widemath/wide"
)

// A pattern is the units of a, b, c and d in one row. A nil is a null.
type pattern [4]*big.Int

// patternSamples returns a column for each input, whose row i has patterns[picks[i]].
func patternSamples(src oracle.Source, patterns []pattern, picks []int) []sample {
	samples := make([]sample, len(names))
	for k := range samples {
		values := make([]*big.Int, len(patterns))
		for j, p := range patterns {
			if values[j] = p[k]; p[k] == nil {
				values[j] = oracle.Int(0)
			}
		}
		distinct := convert[wide.Int256](values)
		units, valid := make([]wide.Int256, len(picks)), make([]bool, len(picks))
		for i, j := range picks {
			units[i], valid[i] = distinct[j], patterns[j][k] != nil
		}
		samples[k].Column = viewOf(units, 0).WithValid(bitmapOf(src, valid))
		for _, p := range patterns {
			row := outcome{null: true}
			if p[k] != nil {
				row = outcome{value: new(big.Rat).SetInt(p[k])}
			}
			samples[k].rows = append(samples[k].rows, row)
		}
	}
	return samples
}

// checkPatterns runs a formula on rows that repeat a few patterns, which spares the oracle.
func checkPatterns(src oracle.Source, formula *tree, patterns []pattern, picks []int) error {
	tr := newTrial(formula, patternSamples(src, patterns, picks), 0, oracle.Modes[1+src.N(7)])
	expected := func(t oracle.Type) []oracle.Result {
		distinct, want := tr.expected(t), make([]oracle.Result, len(picks))
		for i, j := range picks {
			want[i] = distinct[j]
		}
		return want
	}
	want128, want256, wantUnsigned := expected(oracle.I128), expected(oracle.I256), expected(oracle.U256)
	for backend := range isa.Each {
		var err error
		switch src.N(4) {
		case 0:
			err = checkEval[wide.Int128](src, tr, want128)
		case 1:
			err = checkEval[wide.Uint256](src, tr, wantUnsigned)
		case 2:
			err = errors.Join(checkSum(tr, want256), checkSumBy(src, tr, want256))
		default:
			err = checkEval[wide.Int256](src, tr, want256)
		}
		if err != nil {
			return fmt.Errorf("%s, %v, %d rows, on %v: %w", tr.text, tr.mode, len(picks), backend, err)
		}
	}
	return nil
}

// An outlier is set aside, and holds a zero meanwhile. That must not choose a branch, fail a
// row or make it null. The other inputs of its row are often zero or null too.
func TestFatesOfOutliers(t *testing.T) {
	small := []*big.Int{nil, oracle.Int(0), oracle.Int(1), oracle.Int(2), oracle.Int(-3), oracle.Int(5)}
	call := func(op string, x, y, z *tree) *tree { return &tree{op: op, x: x, y: y, z: z} }
	guarded := call("where", a, b, nil)
	formulas := []*tree{
		call("if", a, b, c), call("if", join(a, "/", d), b, c), call("if", call("if", a, b, c), c, d),
		join(join(c, "/", a), "+", b), join(guarded, "+", join(c, "*", d)), join(guarded, "coalesce", c),
		join(join(guarded, "+", d), "coalesce", c), join(join(a, "+", b), "coalesce", join(a, "+", c)),
		join(call("if", a, c, b), "coalesce", d),
	}
	for seed := range uint64(rounds()) {
		src := oracle.NewSource(seed)
		const common, rare = 12, 4
		patterns, picks := make([]pattern, common+rare), make([]int, 100+src.N(30))
		for j := range patterns {
			for k := range patterns[j] {
				patterns[j][k] = small[src.N(len(small))]
			}
			if j >= common {
				patterns[j][src.N(4)] = src.Bits([]int{70, 200}[src.N(2)])
			}
		}
		for i := range picks {
			picks[i] = src.N(common)
		}
		for j := range rare {
			picks[src.N(len(picks))] = common + j
		}
		formula := formulas[src.N(len(formulas))]
		if src.N(3) == 0 {
			formula = drawRational(src, 3)
		}
		if err := checkPatterns(src, formula, patterns, picks); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// Blocks of each width wait for their outliers while later ones run. Some outliers start a
// block, some turn out null, and some are too long for limbs.
func TestFatesOfHeldBlocks(t *testing.T) {
	long := d
	for range 8 {
		long = join(long, "*", d)
	}
	formulas := []*tree{
		join(join(a, "*", b), "+", c),
		join(join(d, "<", c), "where", join(join(a, "*", b), "+", c)),
		join(join(long, "<", c), "where", a),
	}
	for seed := range uint64(rounds() / 10) {
		src := oracle.NewSource(seed)
		length := []int{20, 58, 100, 128}[seed%4]
		const common = 7
		patterns, picks := make([]pattern, common+2), make([]int, 2*block.Rows+1+src.N(90))
		for j := range patterns {
			patterns[j] = pattern{src.Bits(length), src.Bits(length), src.Bits(9), oracle.Int(1)}
		}
		patterns[common][2], patterns[common+1][3] = src.Bits(150), src.Bits(250)
		for i := range picks {
			picks[i] = src.N(common)
			if i%block.Rows == 0 || src.N(300) == 0 {
				picks[i] = common + src.N(2)
			}
		}
		if err := checkPatterns(src, formulas[seed%3], patterns, picks); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// An outlier among the outliers widens their second pass, and does not go on to math/big.
func TestFatesOfOutliersAmongOutliers(t *testing.T) {
	units := slices.Repeat([]*big.Int{oracle.Int(1)}, block.Rows)
	for i := range 30 {
		units[1+i] = oracle.Pow2(70)
	}
	units[40] = oracle.Pow2(200)
	s := sampleOf(units, 0)
	tr := newTrial(a, []sample{s, s, s, s}, 0, even)
	want := tr.expected(oracle.I256)
	for backend := range isa.Each {
		var err error
		counts := tally.Of(func() { err = checkSum(tr, want) })
		if err != nil || counts[tally.Again] != 31 || counts[tally.Alone] > 0 {
			t.Errorf("%v: %v, with the counts %v", backend, err, counts)
		}
	}
}
