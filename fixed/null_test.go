package fixed

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"testing"

	"github.com/widemath/widemath/kernel"
)

func TestNullDecimal(t *testing.T) {
	list := []NullDecimal[int64]{{Valid: true}, {}}
	if err := json.Unmarshal([]byte(`[null, 1.50]`), &list); err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(list)
	null, _ := list[0].Value()
	some, _ := list[1].Value()
	if string(text) != `[null,"1.50"]` || null != nil || some != "1.50" {
		t.Errorf("encodes as %s, %v, %v", text, null, some)
	}
	n := &list[0]
	if n.Scan("x") == nil || n.Valid || n.Scan(int64(-3)) != nil || *n != (NullDecimal[int64]{Decimal[int64]{-3, 0}, true}) || n.Scan(nil) != nil || n.Valid {
		t.Errorf("scans to %+v", *n)
	}
}

type nullRow struct {
	XMLName xml.Name           `xml:"R"`
	A       NullDecimal[int64] `xml:",attr"`
	N       NullDecimal[int64]
}

var notNull = NullDecimal[int64]{Decimal: Decimal[int64]{150, 2}, Valid: true}

func TestNullDecimalXML(t *testing.T) {
	for want, row := range map[string]nullRow{
		`<R A="1.50"><N></N></R>`: {A: notNull},
		`<R A=""><N>1.50</N></R>`: {N: notNull},
	} {
		text, err := xml.Marshal(row)
		back := nullRow{A: row.N, N: row.A}
		if err != nil || string(text) != want || xml.Unmarshal(text, &back) != nil || back.A != row.A || back.N != row.N {
			t.Errorf("%s is written as %s, %v, and read as %v", want, text, err, back)
		}
	}
	// Users have stored the last two forms.
	for content, want := range map[string]NullDecimal[int64]{
		"\n 1.50 ": notNull,
		"\n <Decimal>1.50</Decimal>\n <Valid>true</Valid>\n": notNull,
		"<Decimal>0</Decimal><Valid>false</Valid>":           {},
	} {
		row := nullRow{N: NullDecimal[int64]{Valid: true}}
		if err := xml.Unmarshal([]byte("<R><N>"+content+"</N></R>"), &row); err != nil || row.N != want {
			t.Errorf("%q gives %v, %v", content, row.N, err)
		}
	}
	for _, content := range []string{"1,50", "<Value>1</Value>", "<Decimal>1</Decimal>", "<Valid>true</Valid>", "2<Decimal>1</Decimal><Valid>true</Valid>"} {
		row := nullRow{N: notNull}
		if err := xml.Unmarshal([]byte("<R><N>"+content+"</N></R>"), &row); !errors.Is(err, kernel.ErrSyntax) || row.N != notNull {
			t.Errorf("%q gives %v, %v", content, row.N, err)
		}
	}
}

// Users have stored a NullDecimal with gob, as a struct of two fields.
func TestNullDecimalGob(t *testing.T) {
	var stored bytes.Buffer
	fields := struct {
		Decimal Decimal[int64]
		Valid   bool
	}(notNull)
	if err := gob.NewEncoder(&stored).Encode(fields); err != nil {
		t.Fatal(err)
	}
	var got NullDecimal[int64]
	if err := gob.NewDecoder(&stored).Decode(&got); err != nil || got != notNull {
		t.Errorf("got %v, %v", got, err)
	}
}
