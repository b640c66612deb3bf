package sheet

import "testing"

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"":        "",
		"BTC-USD": "BTC-USD",
		"-5.25":   "-5.25",
		"a;b":     "a;b",
		`a,"b"`:   `"a,""b"""`,
		"=1+1":    "'=1+1",
		"-1+1":    "'-1+1",
		"+A1":     "'+A1",
		"\t@A1":   "'\t@A1",
		"=F(1,2)": `"'=F(1,2)"`,
	} {
		if got := Cell(text, ','); got != want {
			t.Errorf("Cell(%q) = %q, want %q", text, got, want)
		}
	}
}
