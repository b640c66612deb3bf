package pgtest

import (
	"testing"

	"github.com/widemath/widemath/fixed"
	"go.yaml.in/yaml/v3"
)

func TestYAML(t *testing.T) {
	type config struct {
		Limit                    cash
		Fee, Rebate, None, Parts fixed.NullDecimal[int64]
	}
	fee := fixed.NullDecimal[int64]{Decimal: fixed.MustParse[int64]("1.50"), Valid: true}
	want := config{Limit: leastCash, Fee: fee, Parts: fee}

	// Users have stored a NullDecimal in the last form.
	const text = "limit: -92233720368547758.08\nfee: 1.50\nrebate: ''\nnone: null\nparts: {decimal: '1.50', valid: true}"
	var got, again config
	if err := yaml.Unmarshal([]byte(text), &got); err != nil || got != want {
		t.Errorf("read %v, %v", got, err)
	}
	written, err := yaml.Marshal(want)
	if err != nil || yaml.Unmarshal(written, &again) != nil || again != want {
		t.Errorf("wrote %s, %v, and read %v", written, err, again)
	}
}
